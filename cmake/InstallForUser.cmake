# Run by the install-user target: copies Kalm to where hosts look in the user's home folder.
set(home "$ENV{HOME}")
if(NOT IS_DIRECTORY "${home}")
  message(FATAL_ERROR "HOME does not name a folder: '${home}'")
endif()

file(INSTALL "${BUILD_DIR}/lib/lv2/kalm.lv2" DESTINATION "${home}/.lv2")
file(INSTALL "${BUILD_DIR}/lib/ladspa/kalm.so" DESTINATION "${home}/.ladspa")
foreach(format vst3 clap vst)
  file(GLOB plugins "${BUILD_DIR}/lib/${format}/kalm-*")
  if(plugins)
    file(INSTALL ${plugins} DESTINATION "${home}/.${format}")
  endif()
endforeach()
file(INSTALL "${BUILD_DIR}/bin/kalm-render" "${SOURCE_DIR}/scripts/kalm-microphone"
     TYPE PROGRAM DESTINATION "${home}/.local/bin")
file(INSTALL "${BUILD_DIR}/lib/kalm" DESTINATION "${home}/.local/lib" USE_SOURCE_PERMISSIONS)
file(INSTALL "${SOURCE_DIR}/docs/examples/kalm-microphone.conf"
     DESTINATION "${home}/.local/share/kalm")
