# Copies DPF's two format wrappers to ${patched_dpf} and applies patches/, each of which says what
# it mends. Sets `misfit` to the name of the first patch that does not apply exactly.
set(patched_dpf "${CMAKE_CURRENT_BINARY_DIR}/dpf")
set(draft "${CMAKE_CURRENT_BINARY_DIR}/dpf-draft")
set(sources DistrhoPluginMain.cpp src/DistrhoPluginVST2.cpp src/DistrhoPluginVST3.cpp)
set(misfit "")

file(REMOVE_RECURSE "${draft}")
foreach(source ${sources})
  if(EXISTS "${KALM_DPF_DIR}/distrho/${source}")
    configure_file("${KALM_DPF_DIR}/distrho/${source}" "${draft}/distrho/${source}" COPYONLY)
  endif()
endforeach()

file(GLOB patches CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/patches/*.patch")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${patches})
foreach(patch ${patches})
  execute_process(COMMAND "${KALM_PATCH}" --batch --forward --fuzz=0 -p1 -i "${patch}"
                  WORKING_DIRECTORY "${draft}" RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    get_filename_component(misfit "${patch}" NAME)
    return()
  endif()
endforeach()

# Only a file that has changed is copied, and so compiled again.
file(MAKE_DIRECTORY "${patched_dpf}/src")
foreach(source ${sources})
  execute_process(COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${draft}/distrho/${source}"
                          "${patched_dpf}/${source}")
endforeach()
