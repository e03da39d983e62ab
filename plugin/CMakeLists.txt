get_target_property(dsp_type kalm_dsp TYPE)
if(dsp_type STREQUAL INTERFACE_LIBRARY)
  return()
endif()
pkg_check_modules(LV2 REQUIRED IMPORTED_TARGET GLOBAL lv2>=1.16)
find_path(LADSPA_INCLUDE_DIR ladspa.h REQUIRED)

add_library(kalm_plugin STATIC
  catalogue.c
  classic_engine.c
  classic_ports.c
  denoiser_engine.c
  denoiser_ports.c
  description.c
  instance.c)
target_include_directories(kalm_plugin PUBLIC .)
target_link_libraries(kalm_plugin PUBLIC kalm_dsp)

# A binary named kalm.so that exports its entry point alone. Its symbols are bound at load time,
# so the dynamic linker never runs on the audio thread.
function(kalm_add_plugin_binary target entry_point folder)
  set(exports "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
  file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: ${entry_point}; local: *; };\n")
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE kalm_plugin)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}"
                      LINKER:--gc-sections,-z,now,-z,relro)
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME kalm
                        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/${folder}")
endfunction()

kalm_add_plugin_binary(kalm_lv2 lv2_descriptor lv2/kalm.lv2 lv2.c lv2_state.c)
target_link_libraries(kalm_lv2 PRIVATE PkgConfig::LV2)

add_executable(kalm_write_ladspa_descriptors write_ladspa_descriptors.c)
target_include_directories(kalm_write_ladspa_descriptors SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
target_link_libraries(kalm_write_ladspa_descriptors PRIVATE kalm_plugin)
add_custom_command(OUTPUT ladspa_descriptors.inc
                   COMMAND kalm_write_ladspa_descriptors ladspa_descriptors.inc
                   DEPENDS kalm_write_ladspa_descriptors)

kalm_add_plugin_binary(kalm_ladspa ladspa_descriptor ladspa ladspa.c ladspa_descriptors.inc)
target_include_directories(kalm_ladspa SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
target_include_directories(kalm_ladspa PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

set(KALM_LV2_DIR "${CMAKE_INSTALL_LIBDIR}/lv2" CACHE STRING "LV2 folder below the prefix")
set(KALM_LADSPA_DIR "${CMAKE_INSTALL_LIBDIR}/ladspa" CACHE STRING "LADSPA folder below the prefix")
install(TARGETS kalm_lv2 LIBRARY DESTINATION "${KALM_LV2_DIR}/kalm.lv2")
install(TARGETS kalm_ladspa LIBRARY DESTINATION "${KALM_LADSPA_DIR}")
