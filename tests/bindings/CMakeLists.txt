if(NOT TARGET kalm_python)
  return()
endif()
include(../support/Scenario.cmake)

kalm_add_scenarios(in_python.py
  sample_types layouts refusals streaming noise_profile analysis threads)
