# Installs what is not a plugin or a program, and describes the packages.
include(CMakePackageConfigHelpers)

# The DSP library, for pkg-config and for CMake. Both descriptions hold under any prefix.
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/kalm")
set_target_properties(kalm_shared PROPERTIES EXPORT_NAME kalm)
install(TARGETS kalm_shared EXPORT kalm LIBRARY INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES dsp/include/kalm.h TYPE INCLUDE)
install(EXPORT kalm FILE kalm-config.cmake NAMESPACE kalm:: DESTINATION "${package_dir}")
write_basic_package_version_file(kalm-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/kalm-config-version.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH include_dir_from_pc_file "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/kalm.pc.in kalm.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/kalm.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES docs/examples/denoise.c DESTINATION "${CMAKE_INSTALL_DATADIR}/kalm")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}" RENAME copyright)
install(FILES CHANGELOG.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
include(Notices)
install(DIRECTORY "${notices_dir}/" DESTINATION "${CMAKE_INSTALL_DOCDIR}")

if(KALM_DSP_ONLY)
  return()
endif()

add_custom_target(install-user
  COMMAND "${CMAKE_COMMAND}" "-DBUILD_DIR=${PROJECT_BINARY_DIR}" "-DSOURCE_DIR=${PROJECT_SOURCE_DIR}"
          -P "${PROJECT_SOURCE_DIR}/cmake/InstallForUser.cmake"
  VERBATIM)
add_dependencies(install-user kalm_bundle kalm_microphone kalm-render)
foreach(target kalm_vst kalm_clap)
  if(TARGET ${target})
    add_dependencies(install-user ${target})
  endif()
endforeach()

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_FILE_NAME "kalm-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_CONTACT "Kalm maintainers")
set(CPACK_PACKAGE_VENDOR Kalm)
set(CPACK_PACKAGE_DESCRIPTION [[
Kalm removes background noise from speech with a Kalman filter in each subband.
This package holds the LV2, VST3, CLAP, VST2 and LADSPA plugins, their editor,
kalm-render for files, kalm-microphone for PipeWire, and the C library.]])
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
    GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/build[^/]*/" "/\\.venv/" "_cache/" "/__pycache__/")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_PROVIDES "lv2-plugin, ladspa-plugin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
