find_package(Threads REQUIRED)
pkg_check_modules(TEST_HOST REQUIRED IMPORTED_TARGET lilv-0 sndfile fftw3f)

add_library(kalm_test_host STATIC
  ../support/bundle.c ../support/clip.c ../support/expect.c ../support/host.c
  ../support/watcher.c phrases.c spectrum.c)
target_include_directories(kalm_test_host PUBLIC "${PROJECT_SOURCE_DIR}/dsp/include"
                           "${PROJECT_SOURCE_DIR}/plugin")
target_include_directories(kalm_test_host SYSTEM PUBLIC "${LADSPA_INCLUDE_DIR}")
target_compile_definitions(kalm_test_host PUBLIC
  KALM_BUNDLE_DIR="$<TARGET_FILE_DIR:kalm_lv2>"
  KALM_LV2_BINARY="$<TARGET_FILE:kalm_lv2>"
  KALM_LADSPA_BINARY="$<TARGET_FILE:kalm_ladspa>"
  KALM_RELEASED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/released")
target_link_libraries(kalm_test_host PUBLIC kalm_test_support PkgConfig::TEST_HOST Threads::Threads
                      ${CMAKE_DL_LIBS})
add_dependencies(kalm_test_host kalm_bundle kalm_ladspa)

foreach(test bad_input blocks clicks controls description float_mode host_orders ladspa latency
             meters noise_colour presets profile properties rates readings speech_survives
             state steady_noise stereo tracking)
  kalm_add_test(plugin_${test} SOURCES ${test}.c LIBRARIES kalm_test_host)
endforeach()

kalm_add_test(plugin_threads SOURCES threads.c LIBRARIES kalm_test_host LABELS threads)
kalm_add_test(plugin_inline_display SOURCES inline_display.c LIBRARIES kalm_test_host LABELS threads)

pkg_check_modules(HOST_FFTW REQUIRED IMPORTED_TARGET fftw3f)
kalm_add_test(plugin_unloading SOURCES unloading.c
              LIBRARIES PkgConfig::HOST_FFTW PkgConfig::LV2 ${CMAKE_DL_LIBS}
              ARGS $<TARGET_FILE:kalm_lv2> $<TARGET_FILE:kalm_ladspa> $<TARGET_FILE:kalm_shared>)
target_include_directories(test_plugin_unloading PRIVATE "${PROJECT_SOURCE_DIR}/dsp/include")
target_include_directories(test_plugin_unloading SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
add_dependencies(test_plugin_unloading kalm_lv2 kalm_ladspa kalm_shared)

# add_script_test(NAME SCRIPT [-DVARIABLE=VALUE...])
function(add_script_test name script)
  add_test(NAME plugin_${name}
           COMMAND "${CMAKE_COMMAND}" ${ARGN} -P "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(plugin_${name} PROPERTIES SKIP_REGULAR_EXPRESSION "^Skipped: ")
endfunction()

add_script_test(turtle check_turtle.cmake "-DBUNDLE=$<TARGET_FILE_DIR:kalm_lv2>"
                "-DLV2_LIBDIR=${LV2_PREFIX}/lib")
foreach(format lv2 ladspa)
  add_script_test(${format}_exports check_binary.cmake "-DBINARY=$<TARGET_FILE:kalm_${format}>"
                  -DENTRY_POINT=${format}_descriptor "-DNM=${CMAKE_NM}" "-DOBJDUMP=${CMAKE_OBJDUMP}"
                  "-DSTATIC_FFTW=${FFTW_STATIC_LIBRARY}")
endforeach()

if(TARGET kalm_lv2_editor)
  add_script_test(editor_exports check_binary.cmake "-DBINARY=$<TARGET_FILE:kalm_lv2_editor>"
                  -DENTRY_POINT=lv2ui_descriptor "-DNM=${CMAKE_NM}" "-DOBJDUMP=${CMAKE_OBJDUMP}"
                  -DSTATIC_FFTW=ON "-DALSO_ALLOWED=|libcairo|libX11|libXext")
endif()

add_executable(print_interface interface.c)
target_link_libraries(print_interface PRIVATE kalm_test_host)
add_script_test(released_interface check_interface.cmake "-DPRINTER=$<TARGET_FILE:print_interface>"
                "-DRELEASED=${CMAKE_CURRENT_SOURCE_DIR}/released/interface.txt")

kalm_add_test(plugin_released_api SOURCES released/api.c LIBRARIES kalm_shared)
target_include_directories(test_plugin_released_api PRIVATE "${PROJECT_SOURCE_DIR}/dsp/include")

kalm_add_test(plugin_fuzz_state SOURCES fuzz_state.c fuzz_state_seeded.c LIBRARIES kalm_test_host)
# With Clang and -DKALM_SANITIZE=address,undefined,fuzzer-no-link.
if(KALM_SANITIZE MATCHES fuzzer)
  add_executable(fuzz_state fuzz_state.c)
  target_link_libraries(fuzz_state PRIVATE kalm_test_host -fsanitize=fuzzer)
endif()

include(CheckSymbolExists)
check_symbol_exists(mallinfo2 malloc.h HAVE_MALLINFO2)
if(HAVE_MALLINFO2)
  add_executable(kalm_soak soak.c)
  target_link_libraries(kalm_soak PRIVATE kalm_test_host)
  # Three minutes of it. The sanitizers replace the heap that it measures.
  foreach(estimator 0 1 2)
    add_test(NAME plugin_soak_${estimator} COMMAND kalm_soak 0.05 48000 ${estimator})
    set_tests_properties(plugin_soak_${estimator} PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE}
                                                             LABELS unsanitized)
  endforeach()
endif()

# These replace the allocator, as the sanitizers do.
if(NOT KALM_SANITIZE)
  foreach(test out_of_memory realtime)
    kalm_add_test(plugin_${test} SOURCES ${test}.c interpose.c LIBRARIES kalm_test_host
                  LABELS unsanitized)
    set_target_properties(test_plugin_${test} PROPERTIES ENABLE_EXPORTS ON)
  endforeach()
  target_sources(test_plugin_realtime PRIVATE realtime_judge.c)
  add_library(kalm_planted MODULE planted_violation.c)
  target_link_libraries(kalm_planted PRIVATE PkgConfig::LV2 Threads::Threads)
  target_compile_definitions(test_plugin_realtime PRIVATE
    KALM_PLANTED_BINARY="$<TARGET_FILE:kalm_planted>")
  add_dependencies(test_plugin_realtime kalm_planted)
endif()
