pkg_check_modules(LILV REQUIRED IMPORTED_TARGET GLOBAL lilv-0>=0.24 serd-0)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET GLOBAL sndfile>=1.0.29)
pkg_check_modules(MPG123 REQUIRED IMPORTED_TARGET GLOBAL libmpg123>=1.26)
pkg_check_modules(EBUR128 REQUIRED IMPORTED_TARGET libebur128>=1.2)

# The program finds its bundle relative to itself, so an installed tree can be moved.
get_filename_component(lv2_folder "${KALM_LV2_DIR}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH lv2_from_bin "${CMAKE_INSTALL_FULL_BINDIR}" "${lv2_folder}")

# The LV2 host, which knows no audio file.
add_library(kalm_host STATIC
  core/aligner.c
  core/controls.c
  core/effect.c
  core/failure.c
  core/files.c
  core/host.c
  core/lv2_features.c
  core/memory.c
  core/number.c
  core/preset_file.c
  core/presets.c
  core/rack.c
  core/utf8.c)
target_include_directories(kalm_host PUBLIC .)
target_compile_definitions(kalm_host PUBLIC _GNU_SOURCE
                           PRIVATE KALM_INSTALLED_LV2_FROM_BIN="${lv2_from_bin}")
target_link_libraries(kalm_host PUBLIC PkgConfig::LILV m)

# Audio files and pipes, and the ffmpeg program, which know no plugin.
add_library(kalm_audio_files STATIC
  audio/bit_rate.c
  audio/caf.c
  audio/chain.c
  audio/ffmpeg_decoder.c
  audio/formats.c
  audio/metadata.c
  audio/mpeg_decoder.c
  audio/raw_tags.c
  audio/reader.c
  audio/sink.c
  audio/sndfile_decoder.c
  audio/source.c
  audio/speakers.c
  audio/target.c
  audio/wav.c
  audio/wav_decoder.c
  audio/wav_output.c
  audio/writer.c
  ffmpeg/command.c
  ffmpeg/containers.c
  ffmpeg/losses.c
  ffmpeg/media.c
  ffmpeg/remux.c)
target_link_libraries(kalm_audio_files PUBLIC kalm_host PkgConfig::SNDFILE PRIVATE PkgConfig::MPG123)

add_library(kalm_options STATIC cli/options.c)
target_link_libraries(kalm_options PUBLIC kalm_audio_files)

add_executable(kalm-render
  batch/batch.c
  batch/clashes.c
  batch/plan.c
  cli/json.c
  cli/listings.c
  cli/progress.c
  cli/report.c
  job/encoder.c
  job/job.c
  job/learning.c
  job/mastering.c
  job/observers.c
  job/pass.c
  job/preset_saving.c
  job/priming.c
  job/recipe.c
  job/scoring.c
  job/speech_finder.c job/tone_log.c
  level/levelling.c
  level/limiter.c
  level/meter.c
  level/true_peak.c
  main.c)
# Headers are read for their limits and types; the denoiser itself is only ever loaded as a plugin.
target_include_directories(kalm_host PUBLIC ../dsp/include PRIVATE ../plugin/lv2)
target_compile_definitions(kalm-render PRIVATE KALM_VERSION="${PROJECT_VERSION}")
target_link_libraries(kalm-render PRIVATE kalm_options PkgConfig::EBUR128)
set_target_properties(kalm-render PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
add_dependencies(kalm-render kalm_bundle)

option(KALM_PLOT "Give kalm-render --plot, if cairo is found" ON)
pkg_check_modules(CAIRO IMPORTED_TARGET cairo)
if(KALM_PLOT AND CAIRO_FOUND)
  target_sources(kalm-render PRIVATE
    plot/axes.c
    plot/curves.c
    plot/plot.c
    plot/spectrograms.c
    plot/timeline.c)
  target_link_libraries(kalm-render PRIVATE PkgConfig::CAIRO kalm_fftw)
else()
  target_link_libraries(kalm-render PRIVATE kalm_absent_plot)
endif()
# Compiled in every build, so that it cannot go stale.
add_library(kalm_absent_plot OBJECT plot/absent.c)
target_link_libraries(kalm_absent_plot PRIVATE kalm_host)

install(TARGETS kalm-render)
install(FILES kalm-render.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
