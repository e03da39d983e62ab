add_executable(render_probe probe/inspect.c probe/main.c probe/make.c probe/run.c probe/sound.c)
target_compile_definitions(render_probe PRIVATE _GNU_SOURCE)
target_link_libraries(render_probe PRIVATE kalm_test_host kalm_dsp)

set(fixture_path "${CMAKE_CURRENT_BINARY_DIR}/lv2")
add_library(render_fixture MODULE fixture/delay.c)
target_link_libraries(render_fixture PRIVATE PkgConfig::LV2)
set_target_properties(render_fixture PROPERTIES PREFIX "" OUTPUT_NAME delay
                      LIBRARY_OUTPUT_DIRECTORY "${fixture_path}/delay.lv2")
configure_file(fixture/manifest.ttl "${fixture_path}/delay.lv2/manifest.ttl" COPYONLY)

set(meters_bundle "${CMAKE_CURRENT_BINARY_DIR}/meters/meters.lv2")
add_library(render_meters MODULE fixture/meters.c)
target_include_directories(render_meters PRIVATE ../../dsp/include ../../plugin/lv2)
target_link_libraries(render_meters PRIVATE PkgConfig::LV2)
set_target_properties(render_meters PROPERTIES PREFIX "" OUTPUT_NAME meters
                      LIBRARY_OUTPUT_DIRECTORY "${meters_bundle}")
configure_file(fixture/meters.ttl "${meters_bundle}/manifest.ttl" COPYONLY)

set(environment
  "RENDER=$<TARGET_FILE:kalm-render>"
  "PROBE=$<TARGET_FILE:render_probe>"
  "FIXTURE_LV2_PATH=${fixture_path}"
  "DATA_DIR=${KALM_DATA_DIR}"
  "SANITIZERS=${KALM_SANITIZE}"
  "SOURCE_DIR=${PROJECT_SOURCE_DIR}"
  "MP3=$<$<VERSION_GREATER_EQUAL:${SNDFILE_VERSION},1.1>:0x230082>"
  "HAS_PLOT=$<AND:$<BOOL:${KALM_PLOT}>,$<BOOL:${CAIRO_FOUND}>>")
set(ffmpeg_tests bit_rates damage ffmpeg lengths loudness recipes surround sync tags video)
foreach(test ${ffmpeg_tests} batch bleed flags formats hosting memory methods music overload plot
             presets reports safety samples speech video_memory)
  add_test(NAME render_${test} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${test}.sh")
  set_tests_properties(render_${test} PROPERTIES ENVIRONMENT "${environment}"
                                                 SKIP_RETURN_CODE ${KALM_SKIP_CODE})
endforeach()
list(TRANSFORM ffmpeg_tests PREPEND render_)
set_tests_properties(${ffmpeg_tests} PROPERTIES LABELS ffmpeg)
set_tests_properties(render_memory render_video_memory PROPERTIES LABELS unsanitized)

kalm_add_test(render_large_output SOURCES large_output.c LIBRARIES kalm_audio_files
              LABELS unsanitized)

kalm_add_test(render_fuzz_options SOURCES fuzz_options.c fuzz_options_seeded.c
              LIBRARIES kalm_options)
# With Clang and -DKALM_SANITIZE=address,undefined,fuzzer-no-link.
if(KALM_SANITIZE MATCHES fuzzer)
  add_executable(fuzz_options fuzz_options.c)
  target_link_libraries(fuzz_options PRIVATE kalm_options -fsanitize=fuzzer)
endif()
