include_guard(GLOBAL)
find_package(Python3 3.10 COMPONENTS Interpreter)
set(KALM_SCENARIO_PYTHON "${Python3_EXECUTABLE}" CACHE INTERNAL "")

# kalm_add_scenarios(FILE.py FUNCTION...): a test for each function, run by scenario.py.
# They load the plugins into other programs, which a sanitized build cannot serve.
function(kalm_add_scenarios file)
  get_filename_component(suite "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  foreach(scenario ${ARGN})
    set(name ${suite}_${scenario})
    if(KALM_SCENARIO_PYTHON)
      add_test(NAME ${name}
               COMMAND "${KALM_SCENARIO_PYTHON}" "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/scenario.py"
                       "${CMAKE_CURRENT_SOURCE_DIR}/${file}" ${scenario} "${PROJECT_BINARY_DIR}")
    else()
      add_test(NAME ${name} COMMAND sh -c "echo needs Python; exit ${KALM_SKIP_CODE}")
    endif()
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE}
                                            LABELS "${suite};unsanitized")
  endforeach()
endfunction()
