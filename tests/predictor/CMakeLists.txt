add_library(kalm_scene STATIC scene.c)
target_include_directories(kalm_scene PUBLIC .)
target_link_libraries(kalm_scene PUBLIC kalm_internal kalm_test_support)

foreach(test bleed contract microphones room)
  kalm_add_test(predictor_${test} SOURCES ${test}.c LIBRARIES kalm_scene)
endforeach()
# Each takes minutes under qemu.
set_tests_properties(predictor_bleed predictor_contract predictor_microphones PROPERTIES LABELS slow)
