add_library(kalm_test_classic STATIC dense.c harness.c)
target_link_libraries(kalm_test_classic PUBLIC kalm_internal kalm_test_support)

foreach(test banks estimators recursions separator sound theory)
  kalm_add_test(classic_${test} SOURCES ${test}.c LIBRARIES kalm_test_classic)
endforeach()
target_link_options(test_classic_separator PRIVATE "LINKER:--wrap=malloc")

foreach(test controls stability)
  kalm_add_test(classic_${test} SOURCES ${test}.c LIBRARIES kalm_test_classic LABELS slow)
endforeach()

# Too long for the sanitizers, which see the same code in classic_stability.
add_test(NAME classic_ten_minutes
         COMMAND test_classic_stability /usr/share/pocketsphinx/test/data/goforward.raw)
set_tests_properties(classic_ten_minutes PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE}
                     LABELS "slow;unsanitized")

if(NOT KALM_DSP_ONLY AND NOT WIN32)
  include(../support/Scenario.cmake)
  kalm_add_scenarios(papers.py floors study)
  set_tests_properties(classic_floors classic_study PROPERTIES
                       ENVIRONMENT "KALM_DATA_DIR=${KALM_DATA_DIR}")
endif()
