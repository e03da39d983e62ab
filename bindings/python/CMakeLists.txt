# The package is assembled in the build folder, where the tests import it.
set(package "${CMAKE_CURRENT_BINARY_DIR}/kalm")

# kalm.c is compiled once more, so that this library exports the denoiser's functions too.
add_library(kalm_python MODULE arrays.c "${PROJECT_SOURCE_DIR}/dsp/kalm.c")
target_compile_definitions(kalm_python PRIVATE KALM_EXPORT_API)
target_link_libraries(kalm_python PRIVATE kalm_offline kalm_internal)
set_target_properties(kalm_python PROPERTIES OUTPUT_NAME kalm LIBRARY_OUTPUT_DIRECTORY "${package}")

add_custom_command(OUTPUT "${package}/tables.json" DEPENDS kalm_write_tables
                   COMMAND kalm_write_tables > "${package}/tables.json")
target_sources(kalm_python PRIVATE "${package}/tables.json")

file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" kalm/*.py)
foreach(module ${modules})
  configure_file(${module} ${module} COPYONLY)
endforeach()

if(SKBUILD)
  install(TARGETS kalm_python DESTINATION kalm COMPONENT python)
  install(FILES "${package}/tables.json" DESTINATION kalm COMPONENT python)
endif()
