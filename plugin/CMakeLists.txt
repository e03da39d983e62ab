include(LeftOut)
pkg_check_modules(LV2 REQUIRED IMPORTED_TARGET GLOBAL lv2>=1.16)
find_path(KALM_DPF_DIR distrho/DistrhoPlugin.hpp PATHS /usr/share/dpf /usr/local/share/dpf
          DOC "Folder of DPF's sources")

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

# A binary named kalm.so that exports its entry points alone. Its symbols are bound at load time,
# so the dynamic linker never runs on the audio thread. Windows does both unasked.
function(kalm_add_plugin_binary target entry_points folder)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE kalm_plugin)
  if(NOT WIN32)
    set(exports "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
    file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: @entry_points@; local: *; };\n")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}"
                        LINKER:--gc-sections,-z,now,-z,relro)
  endif()
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME kalm
                        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/${folder}")
endfunction()

add_subdirectory(graph)
add_subdirectory(lv2)
add_subdirectory(editor)
add_subdirectory(processor)
if(KALM_VST)
  add_subdirectory(vst)
  add_subdirectory(clap)
endif()
if(NOT WIN32)
  add_subdirectory(ladspa)
endif()
