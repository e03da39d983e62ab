foreach(test held_voices knock low_end steady_tones two_microphones)
  kalm_add_test(sound_${test} SOURCES ${test}.c sounds.c LIBRARIES kalm_test_host)
endforeach()
kalm_add_test(sound_other_speakers SOURCES other_speakers.c LIBRARIES kalm_test_host
              ARGS "${KALM_DATA_DIR}")
