# Defines the target windows-zip. Its folders are named as docs/windows.md names them.
if(NOT TARGET kalm_vst OR NOT TARGET kalm_editor OR NOT KALM_LICENCES_DIR)
  message(STATUS "Leaving out the zip, which needs all that scripts/windows-zip supplies")
  return()
endif()

set(name "kalm-${PROJECT_VERSION}-windows")
set(stage "${PROJECT_BINARY_DIR}/${name}")
set(lib "${PROJECT_BINARY_DIR}/lib")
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
  ${copy} "${KALM_DPF_DIR}/LICENSE" "${stage}/licences/DPF.txt"
  ${copy} "${KALM_DPF_DIR}/distrho/src/xaymar-vst2/LICENSE" "${stage}/licences/vst2sdk.txt"
  ${copy} "${KALM_DPF_DIR}/LICENSING.md" "${stage}/licences/formats.txt"
  ${copy} "${KALM_PUGL_DIR}/COPYING" "${stage}/licences/pugl.txt"
  COMMAND "${CMAKE_COMMAND}" -E tar cf "${name}.zip" --format=zip "${name}"
  VERBATIM)
add_dependencies(windows-zip kalm_bundle kalm_shared kalm_vst)

# From this list, Microsoft's tools make their own import library.
target_link_options(kalm_shared PRIVATE "LINKER:--output-def,${PROJECT_BINARY_DIR}/kalm.def")
