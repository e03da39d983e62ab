add_library(kalm_offline_stage STATIC stage.c)
target_link_libraries(kalm_offline_stage PUBLIC kalm_offline kalm_test_support)

foreach(test cleaner music priming recording)
  kalm_add_test(offline_${test} SOURCES ${test}.c LIBRARIES kalm_offline_stage)
endforeach()
