foreach(test held_voices low_end steady_tones two_microphones)
  kalm_add_test(sound_${test} SOURCES ${test}.c sounds.c LIBRARIES kalm_test_host)
endforeach()

# A measurement, not a test: the guard of word edges still lets a first knock through.
add_executable(measure_knock knock.c sounds.c)
target_link_libraries(measure_knock PRIVATE kalm_test_host)
