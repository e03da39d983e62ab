# Defines the target windows-zip. Its folders are named as docs/windows.md names them.
if(NOT TARGET kalm_vst OR NOT TARGET kalm_editor OR NOT KALM_LICENCES_DIR)
  message(STATUS "Leaving out the zip, which needs all that scripts/windows-zip supplies")
  return()
endif()

set(name "kalm-${PROJECT_VERSION}-windows")
set(stage "${PROJECT_BINARY_DIR}/${name}")
set(lib "${PROJECT_BINARY_DIR}/lib")
include(Notices)

# The source is the project's folders and texts, and no build or recording that lies among them.
set(source_archive "kalm-${PROJECT_VERSION}-source.tar.gz")
file(GLOB source_folders RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/*/CMakeLists.txt")
list(TRANSFORM source_folders REPLACE "/.*" "")
file(READ "${KALM_LICENCES_DIR}/../archives.txt" library_archives)
configure_file(cmake/notices/SOURCE.txt.in SOURCE.txt @ONLY NEWLINE_STYLE CRLF)

set(copy COMMAND "${CMAKE_COMMAND}" -E copy)
set(copy_folder COMMAND "${CMAKE_COMMAND}" -E copy_directory)
add_custom_target(windows-zip
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${stage}"
  ${copy_folder} "${lib}/vst3" "${stage}/VST3"
  ${copy_folder} "${lib}/vst" "${stage}/VST2"
  ${copy_folder} "${lib}/clap" "${stage}/CLAP"
  ${copy_folder} "${lib}/lv2" "${stage}/LV2"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${stage}/library"
  ${copy} $<TARGET_FILE:kalm_shared> $<TARGET_LINKER_FILE:kalm_shared> kalm.def
          "${PROJECT_SOURCE_DIR}/dsp/include/kalm.h" "${stage}/library"
  ${copy} "${PROJECT_SOURCE_DIR}/docs/windows.md" "${stage}/README.txt"
  ${copy_folder} "${KALM_LICENCES_DIR}" "${stage}/licences"
  ${copy} "${PROJECT_SOURCE_DIR}/LICENSE" "${stage}/licences/Kalm.txt"
  ${copy_folder} "${notices_dir}" "${stage}/licences"
  ${copy} SOURCE.txt "${PROJECT_SOURCE_DIR}/CHANGELOG.md" "${stage}"
  COMMAND tar -czf "${stage}/${source_archive}" -C "${PROJECT_SOURCE_DIR}" --exclude=__pycache__
          --owner=0 --group=0 "--transform=s|^|kalm-${PROJECT_VERSION}/|S"
          CHANGELOG.md CMakeLists.txt LICENSE README.md cmake docs scripts train ${source_folders}
  COMMAND "${CMAKE_COMMAND}" -E tar cf "${name}.zip" --format=zip "${name}"
  VERBATIM)
add_dependencies(windows-zip kalm_bundle kalm_clap kalm_shared kalm_vst)

# From this list, Microsoft's tools make their own import library.
target_link_options(kalm_shared PRIVATE "LINKER:--output-def,${PROJECT_BINARY_DIR}/kalm.def")
