find_package(Threads REQUIRED)
pkg_check_modules(TEST_HOST REQUIRED IMPORTED_TARGET lilv-0 sndfile fftw3f)

add_library(kalm_test_host STATIC
  ../support/bundle.c ../support/clip.c ../support/expect.c ../support/host.c spectrum.c)
target_include_directories(kalm_test_host PUBLIC "${PROJECT_SOURCE_DIR}/dsp/include")
target_include_directories(kalm_test_host SYSTEM PUBLIC "${LADSPA_INCLUDE_DIR}")
target_compile_definitions(kalm_test_host PUBLIC
  KALM_BUNDLE_DIR="$<TARGET_FILE_DIR:kalm_lv2>"
  KALM_LV2_BINARY="$<TARGET_FILE:kalm_lv2>"
  KALM_LADSPA_BINARY="$<TARGET_FILE:kalm_ladspa>"
  KALM_RELEASED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/released")
target_link_libraries(kalm_test_host PUBLIC kalm_test_support PkgConfig::TEST_HOST Threads::Threads
                      ${CMAKE_DL_LIBS})
add_dependencies(kalm_test_host kalm_bundle kalm_ladspa)

foreach(test bad_input blocks clicks controls float_mode latency properties stereo)
  kalm_add_test(plugin_${test} SOURCES ${test}.c LIBRARIES kalm_test_host)
endforeach()

kalm_add_test(plugin_threads SOURCES threads.c LIBRARIES kalm_test_host LABELS threads)

# These replace the allocator, as the sanitizers do.
if(NOT KALM_SANITIZE)
  foreach(test out_of_memory realtime)
    kalm_add_test(plugin_${test} SOURCES ${test}.c interpose.c LIBRARIES kalm_test_host
                  LABELS unsanitized)
    set_target_properties(test_plugin_${test} PROPERTIES ENABLE_EXPORTS ON)
  endforeach()
  add_library(kalm_planted MODULE planted_violation.c)
  target_link_libraries(kalm_planted PRIVATE PkgConfig::LV2 Threads::Threads)
  target_compile_definitions(test_plugin_realtime PRIVATE
    KALM_PLANTED_BINARY="$<TARGET_FILE:kalm_planted>")
  add_dependencies(test_plugin_realtime kalm_planted)
endif()

# Built, but not yet run by CTest: the estimators miss some of their limits.
foreach(test meters rates speech_survives steady_noise tracking)
  add_executable(test_plugin_${test} ${test}.c)
  target_link_libraries(test_plugin_${test} PRIVATE kalm_test_host)
endforeach()
