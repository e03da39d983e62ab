find_package(Python3 COMPONENTS Interpreter)

# kalm_add_training_test(NAME [argument...]) runs NAME.py, which exits with 77 if it lacks a package.
function(kalm_add_training_test name)
  if(Python3_Interpreter_FOUND)
    add_test(NAME train_${name}
             COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${name}.py" ${ARGN})
  else()
    add_test(NAME train_${name} COMMAND sh -c "exit ${KALM_SKIP_CODE}")
  endif()
  set_tests_properties(train_${name} PROPERTIES
    SKIP_RETURN_CODE ${KALM_SKIP_CODE} LABELS "native;unsanitized"
    ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR};OMP_NUM_THREADS=1")
endfunction()

kalm_add_training_test(idle_threads)
kalm_add_training_test(mixer)
kalm_add_training_test(learning $<TARGET_FILE:kalm_training> $<TARGET_FILE:kalm_shared>)
