# Debian has CLAP's headers only as a part of DPF.
set(headers "${KALM_DPF_DIR}/distrho/src")
if(NOT EXISTS "${headers}/clap/plugin-factory.h")
  kalm_leave_out(CLAP "its headers, which come with DPF, were not found"
                 "Install dpf-source, or set KALM_DPF_DIR to a copy of DPF")
  return()
endif()

add_library(kalm_clap_common STATIC edits.c lifecycle.c parameters.c preset_discovery.c state.c)
target_include_directories(kalm_clap_common SYSTEM PUBLIC "${headers}")
target_compile_definitions(kalm_clap_common PRIVATE KALM_HAS_EDITOR=$<TARGET_EXISTS:kalm_view>)
target_link_libraries(kalm_clap_common PUBLIC kalm_processor)
if(TARGET kalm_view)
  target_sources(kalm_clap_common PRIVATE gui.c)
  target_link_libraries(kalm_clap_common PRIVATE kalm_view)
endif()

add_custom_target(kalm_clap)
foreach(layout mono stereo)
  set(target kalm_clap_${layout})
  kalm_add_plugin_binary(${target} clap_entry clap entry.c)
  target_compile_definitions(${target} PRIVATE KALM_IS_MONO=$<STREQUAL:${layout},mono>
                             KALM_VERSION="${PROJECT_VERSION}")
  target_link_libraries(${target} PRIVATE kalm_clap_common)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME kalm-${layout} SUFFIX .clap)
  install(TARGETS ${target} LIBRARY DESTINATION "${KALM_CLAP_DIR}")
  add_dependencies(kalm_clap ${target})
endforeach()
