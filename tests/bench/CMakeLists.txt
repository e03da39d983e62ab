include(../support/Scenario.cmake)

kalm_add_scenarios(benchmarks.py measures engines quality speed voices refresh)
