find_path(LADSPA_INCLUDE_DIR ladspa.h REQUIRED)

add_executable(kalm_write_ladspa_descriptors write_ladspa_descriptors.c)
target_include_directories(kalm_write_ladspa_descriptors SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
target_link_libraries(kalm_write_ladspa_descriptors PRIVATE kalm_plugin)
add_custom_command(OUTPUT ladspa_descriptors.inc
                   COMMAND kalm_write_ladspa_descriptors ladspa_descriptors.inc
                   DEPENDS kalm_write_ladspa_descriptors)

kalm_add_plugin_binary(kalm_ladspa ladspa_descriptor ladspa ladspa.c ladspa_descriptors.inc)
target_include_directories(kalm_ladspa SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
target_include_directories(kalm_ladspa PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

install(TARGETS kalm_ladspa LIBRARY DESTINATION "${KALM_LADSPA_DIR}")
