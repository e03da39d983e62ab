function(add_layout_test name root rules)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} "-DROOT=${root}" "-DRULES=${rules}"
                                -P "${CMAKE_CURRENT_SOURCE_DIR}/includes.cmake")
  set_tests_properties(${name} PROPERTIES LABELS "native;unsanitized")
endfunction()

add_layout_test(layout "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}/folders.cmake")

# The check must find each fault that is planted in this tree.
set(planted "${CMAKE_CURRENT_BINARY_DIR}/planted")
file(WRITE "${planted}/folders.cmake" "layer(low high)\n")
file(WRITE "${planted}/low/a.h" "#include \"high/b.h\"\n")
file(WRITE "${planted}/low/stray/d.h" "")
file(WRITE "${planted}/high/b.h" "#include \"c.h\"\n")
file(WRITE "${planted}/high/c.h" "")
file(WRITE "${planted}/high/c.c" "#include \"b.h\"\n")
add_layout_test(layout_finds_faults "${planted}" "${planted}/folders.cmake")
set_tests_properties(layout_finds_faults PROPERTIES PASS_REGULAR_EXPRESSION
  "low/a.h may not include high/b.h.*low/stray/d.h is in a folder.*circle.*high/b;high/c")
