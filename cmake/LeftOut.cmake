# Records the parts that a build leaves out, and names them in its last lines.
include_guard(GLOBAL)

# The scripts print this file too, since they hide what CMake says.
file(WRITE "${PROJECT_BINARY_DIR}/left-out.txt" "")

# kalm_leave_out(PART REASON CURE), which reads "Left out PART: REASON. CURE."
# For a part that cannot be built here, and not for one that the user switched off.
function(kalm_leave_out part reason cure)
  file(APPEND "${PROJECT_BINARY_DIR}/left-out.txt" "Left out ${part}: ${reason}. ${cure}.\n")
endfunction()

function(kalm_depend_on_folder target folder)
  get_directory_property(others DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  foreach(other ${others})
    get_target_property(is_excluded ${other} EXCLUDE_FROM_ALL)
    if(NOT is_excluded AND NOT other STREQUAL target)
      add_dependencies(${target} ${other})
    endif()
  endforeach()
  get_directory_property(subfolders DIRECTORY "${folder}" SUBDIRECTORIES)
  foreach(subfolder IN LISTS subfolders)
    kalm_depend_on_folder(${target} "${subfolder}")
  endforeach()
endfunction()

# Call this after every other target is defined.
function(kalm_report_left_out)
  file(READ "${PROJECT_BINARY_DIR}/left-out.txt" notices)
  if(notices)
    string(STRIP "${notices}" notices)
    message(NOTICE "${notices}")
    add_custom_target(left-out ALL COMMAND "${CMAKE_COMMAND}" -E cat left-out.txt
                      WORKING_DIRECTORY "${PROJECT_BINARY_DIR}" VERBATIM)
    kalm_depend_on_folder(left-out "${PROJECT_SOURCE_DIR}")
  endif()
endfunction()
