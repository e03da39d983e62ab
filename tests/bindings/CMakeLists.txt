include(../support/Scenario.cmake)

kalm_add_scenarios(in_python.py
  same_as_renderer sample_types layouts refusals streaming noise_profile analysis music threads)

# This transform takes the place of the library's.
kalm_add_test(bindings_stockham SOURCES stockham.c ../../dsp/base/fft_stockham.c
              LIBRARIES kalm_dsp_fixtures)
target_include_directories(test_bindings_stockham PRIVATE ../dsp)
