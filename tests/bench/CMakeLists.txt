include(../support/Scenario.cmake)

kalm_add_scenarios(benchmarks.py measures other_folders_beside_the_pairs engines quality speed voices refresh)
kalm_add_scenarios(jobs.py jobs preset_lists predictor_speed)
set_tests_properties(bench_jobs PROPERTIES ENVIRONMENT "KALM_DATA_DIR=${KALM_DATA_DIR}")
