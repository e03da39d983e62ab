# A test that lacks something optional exits with 77 and counts as skipped.
set(KALM_SKIP_CODE 77)
set(KALM_DATA_DIR "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH "Folder of test corpora")

add_library(kalm_test_support STATIC support/signals.c)
target_include_directories(kalm_test_support PUBLIC support)
target_link_libraries(kalm_test_support PUBLIC m)

# kalm_add_test(NAME SOURCES file... [LIBRARIES lib...] [ARGS arg...] [LABELS label...])
function(kalm_add_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES;ARGS;LABELS" ${ARGN})
  add_executable(test_${name} ${TEST_SOURCES})
  target_link_libraries(test_${name} PRIVATE kalm_test_support ${TEST_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name} ${TEST_ARGS})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE}
                                          LABELS "${TEST_LABELS}")
endfunction()

set(suites dsp classic profile tones)
if(NOT KALM_DSP_ONLY)
  list(APPEND suites plugin sound editor render hosts packages corpus train bench)
endif()
foreach(suite ${suites})
  add_subdirectory(${suite})
endforeach()
