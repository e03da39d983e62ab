find_package(Threads REQUIRED)

kalm_add_test(profile_measuring SOURCES measuring.c LIBRARIES kalm_dsp)
kalm_add_test(profile_speech SOURCES speech.c LIBRARIES kalm_scene)
kalm_add_test(profile_format SOURCES format.c LIBRARIES kalm_dsp)
kalm_add_test(profile_threads SOURCES threads.c LIBRARIES kalm_dsp Threads::Threads LABELS threads)
foreach(test measuring format threads)
  target_include_directories(test_profile_${test} PRIVATE "${PROJECT_SOURCE_DIR}/dsp")
endforeach()
