find_package(Python3 COMPONENTS Interpreter)

# Each runs NAME.py, which exits with 77 if it lacks a package.
foreach(name collecting preparing)
  if(Python3_Interpreter_FOUND)
    add_test(NAME corpus_${name}
             COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${name}.py")
  else()
    add_test(NAME corpus_${name} COMMAND sh -c "exit ${KALM_SKIP_CODE}")
  endif()
  set_tests_properties(corpus_${name} PROPERTIES
    SKIP_RETURN_CODE ${KALM_SKIP_CODE} LABELS "native;unsanitized"
    ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR};OMP_NUM_THREADS=1")
endforeach()
