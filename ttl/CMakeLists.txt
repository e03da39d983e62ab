# The Turtle is written at build time, from the port description in plugin/ and from presets/.
add_executable(kalm_write_turtle editor_turtle.c main.c plugin_turtle.c port_turtle.c
               preset_turtle.c)
target_link_libraries(kalm_write_turtle PRIVATE kalm_plugin kalm_presets PkgConfig::LV2)
target_compile_definitions(kalm_write_turtle PRIVATE
  KALM_BINARY_NAME="kalm${CMAKE_SHARED_MODULE_SUFFIX}"
  KALM_MAJOR_VERSION=${PROJECT_VERSION_MAJOR}
  KALM_MINOR_VERSION=${PROJECT_VERSION_MINOR}
  KALM_PATCH_VERSION=${PROJECT_VERSION_PATCH})
if(TARGET kalm_lv2_editor)
  target_compile_definitions(kalm_write_turtle PRIVATE
    KALM_EDITOR_BINARY_NAME="kalm_editor${CMAKE_SHARED_MODULE_SUFFIX}")
endif()

get_target_property(bundle kalm_lv2 LIBRARY_OUTPUT_DIRECTORY)
file(MAKE_DIRECTORY "${bundle}")
set(turtle "${bundle}/manifest.ttl" "${bundle}/kalm.ttl" "${bundle}/presets.ttl")
add_custom_command(OUTPUT ${turtle} COMMAND kalm_write_turtle DEPENDS kalm_write_turtle
                   WORKING_DIRECTORY "${bundle}")
add_custom_target(kalm_bundle ALL DEPENDS ${turtle})
add_dependencies(kalm_bundle kalm_lv2)
if(TARGET kalm_lv2_editor)
  add_dependencies(kalm_bundle kalm_lv2_editor)
endif()

install(FILES ${turtle} DESTINATION "${KALM_LV2_DIR}/kalm.lv2")
