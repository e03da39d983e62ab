pkg_check_modules(LILV REQUIRED IMPORTED_TARGET GLOBAL lilv-0>=0.24 serd-0)

# The program finds its bundle relative to itself, so an installed tree can be moved.
get_filename_component(lv2_folder "${KALM_LV2_DIR}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH lv2_from_bin "${CMAKE_INSTALL_FULL_BINDIR}" "${lv2_folder}")

# The LV2 host, which knows no audio file.
add_library(kalm_host STATIC
  core/aligner.c
  core/controls.c
  core/effect.c
  core/failure.c
  core/host.c
  core/lv2_features.c
  core/memory.c
  core/number.c
  core/preset_file.c
  core/presets.c
  core/rack.c
  core/utf8.c)
# Headers are read for their limits and types; the denoiser itself is only ever loaded as a plugin.
target_include_directories(kalm_host PUBLIC . ../dsp/include PRIVATE ../plugin/lv2)
target_compile_definitions(kalm_host PUBLIC _GNU_SOURCE
                           PRIVATE KALM_INSTALLED_LV2_FROM_BIN="${lv2_from_bin}")
target_link_libraries(kalm_host PUBLIC PkgConfig::LILV m)
