add_library(kalm_tones_harness STATIC harness.c)
target_link_libraries(kalm_tones_harness PUBLIC kalm_internal kalm_test_support)

foreach(test cancelling contract letting_go offset oscillator real_speech voices)
  kalm_add_test(tones_${test} SOURCES ${test}.c LIBRARIES kalm_tones_harness)
endforeach()
