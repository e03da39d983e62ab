pkg_check_modules(LV2 REQUIRED IMPORTED_TARGET GLOBAL lv2>=1.16)
find_path(LADSPA_INCLUDE_DIR ladspa.h REQUIRED)

add_library(kalm_plugin STATIC
  catalogue.c
  classic_engine.c
  classic_ports.c
  denoiser_engine.c
  denoiser_ports.c
  description.c
  instance.c
  reading.c)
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

add_subdirectory(graph)
add_subdirectory(lv2)
add_subdirectory(ladspa)
add_subdirectory(editor)
