if(NOT TARGET kalm_editor)
  add_test(NAME editor COMMAND sh -c "echo the editor is not built; exit ${KALM_SKIP_CODE}")
  set_tests_properties(editor PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE})
  return()
endif()

add_library(kalm_test_desk STATIC desk.c)
target_link_libraries(kalm_test_desk PUBLIC kalm_editor kalm_test_host)

add_executable(kalm_editor_picture picture.c)
target_link_libraries(kalm_editor_picture PRIVATE kalm_test_desk)
add_custom_target(editor-screenshot
  COMMAND kalm_editor_picture speech 2 "${PROJECT_SOURCE_DIR}/docs/images/editor.png" VERBATIM)

add_library(kalm_test_screen STATIC screen.c)
target_link_libraries(kalm_test_screen PUBLIC kalm_test_host PkgConfig::EDITOR)
target_compile_definitions(kalm_test_screen PRIVATE
                           KALM_EDITOR_BINARY="$<TARGET_FILE:kalm_lv2_editor>")
add_executable(kalm_editor_cost cost.c)
target_link_libraries(kalm_editor_cost PRIVATE kalm_test_screen)

kalm_add_test(editor_behaviour SOURCES behaviour.c LIBRARIES kalm_test_desk)
kalm_add_test(editor_drawing SOURCES drawing.c LIBRARIES kalm_test_desk)
kalm_add_test(editor_window SOURCES window.c LIBRARIES kalm_test_screen kalm_editor)
# fontconfig keeps its configuration behind offsets, which LeakSanitizer cannot follow.
set_tests_properties(editor_behaviour editor_drawing editor_window PROPERTIES ENVIRONMENT
  "LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp;GLIBC_TUNABLES=glibc.malloc.tcache_count=0")

add_executable(kalm_editor_layout print_layout.c)
target_link_libraries(kalm_editor_layout PRIVATE kalm_editor)
include(../support/Scenario.cmake)
kalm_add_scenarios(in_jalv.py jalv_gtk jalv_qt)
