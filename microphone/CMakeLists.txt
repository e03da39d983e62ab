# What scripts/kalm-microphone needs besides the LADSPA plugin, in a folder that no host searches.
add_library(kalm_mixer MODULE mixer.c)
target_link_libraries(kalm_mixer PRIVATE m)

add_executable(kalm_read_controls read_controls.c)
target_link_libraries(kalm_read_controls PRIVATE kalm_host kalm_plugin ${CMAKE_DL_LIBS})

set_target_properties(kalm_mixer PROPERTIES PREFIX "" OUTPUT_NAME mixer
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/kalm")
set_target_properties(kalm_read_controls PROPERTIES OUTPUT_NAME read-controls
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/kalm")
foreach(target kalm_mixer kalm_read_controls)
  target_include_directories(${target} SYSTEM PRIVATE "${LADSPA_INCLUDE_DIR}")
  install(TARGETS ${target} DESTINATION "${KALM_PRIVATE_DIR}")
endforeach()
add_custom_target(kalm_microphone)
add_dependencies(kalm_microphone kalm_ladspa kalm_mixer kalm_read_controls)

install(PROGRAMS ../scripts/kalm-microphone TYPE BIN)
install(FILES ../docs/examples/kalm-microphone.conf DESTINATION "${CMAKE_INSTALL_DATADIR}/kalm")
