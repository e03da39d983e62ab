# A folder includes only those before it: base, ffmpeg, audio, level, plot, job, report, batch, cli.
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET GLOBAL sndfile>=1.0.29)
pkg_check_modules(MPG123 REQUIRED IMPORTED_TARGET GLOBAL libmpg123>=1.26)
pkg_check_modules(TAGLIB REQUIRED IMPORTED_TARGET GLOBAL taglib>=1.11)
pkg_check_modules(OGG REQUIRED IMPORTED_TARGET GLOBAL ogg)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0>=2.70)
pkg_check_modules(EBUR128 REQUIRED IMPORTED_TARGET libebur128>=1.2)

# Audio files and pipes, and the ffmpeg program, which know no plugin.
add_library(kalm_audio_files STATIC
  audio/bit_rate.c
  audio/chain.c
  audio/ffmpeg_decoder.c
  audio/formats.c
  audio/metadata.c
  audio/mpeg_decoder.c
  audio/reader.c
  audio/sndfile_decoder.c
  audio/source.c
  audio/speakers.c
  audio/tags.cpp
  audio/target.c
  audio/wav.c
  audio/wav_decoder.c
  audio/wav_output.c
  audio/window.c
  audio/writer.c
  base/files.c
  ffmpeg/command.c
  ffmpeg/containers.c
  ffmpeg/gaps.c
  ffmpeg/losses.c
  ffmpeg/media.c
  ffmpeg/remux.c)
target_include_directories(kalm_audio_files PUBLIC .)
target_link_libraries(kalm_audio_files PUBLIC kalm_host PkgConfig::GLIB PkgConfig::SNDFILE
                                       PRIVATE PkgConfig::MPG123 PkgConfig::OGG PkgConfig::TAGLIB)
set_target_properties(kalm_audio_files PROPERTIES CXX_STANDARD 17)

add_library(kalm_options STATIC cli/arguments.c)
target_link_libraries(kalm_options PUBLIC kalm_audio_files)

add_executable(kalm-render
  batch/batch.c
  batch/clashes.c
  batch/origin.c
  batch/plan.c
  cli/listings.c
  cli/main.c
  job/encoder.c
  job/job.c
  job/learning.c
  job/mastering.c
  job/observers.c
  job/pass.c
  job/player.c
  job/preset_saving.c
  job/recipe.c
  job/scoring.c
  job/speech_finder.c
  job/tone_log.c
  level/clipping.c
  level/levelling.c
  level/limiter.c
  level/meter.c
  level/true_peak.c
  report/json.c
  report/progress.c
  report/report.c)
target_compile_definitions(kalm-render PRIVATE KALM_VERSION="${PROJECT_VERSION}")
target_link_libraries(kalm-render PRIVATE kalm_offline kalm_options PkgConfig::EBUR128)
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
  if(KALM_PLOT)
    kalm_leave_out("kalm-render --plot" "cairo was not found" "Install its headers (libcairo2-dev)")
  endif()
endif()
# Compiled in every build, so that it cannot go stale.
add_library(kalm_absent_plot OBJECT plot/absent.c)
target_link_libraries(kalm_absent_plot PRIVATE kalm_audio_files kalm_offline)

install(TARGETS kalm-render)
configure_file(kalm-render.1.in kalm-render.1 @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/kalm-render.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
