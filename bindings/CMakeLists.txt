# Thin layers over kalm.h and dsp/offline. pip and bindings/web/build each build theirs with the
# DSP library alone; a full build has the Python package, for its tests.
if(KALM_DSP_ONLY AND NOT SKBUILD AND NOT EMSCRIPTEN)
  return()
endif()

# Both take their controls, meters and presets from the plugins' tables.
add_executable(kalm_write_tables write_tables.c
  ../plugin/denoiser_engine.c ../plugin/denoiser_ports.c ../presets/presets.c)
target_include_directories(kalm_write_tables PRIVATE ../plugin ../presets)
target_link_libraries(kalm_write_tables PRIVATE kalm_dsp)

if(NOT EMSCRIPTEN)
  add_subdirectory(python)
endif()
add_subdirectory(web)
