# Libraries go where the system keeps them: lib, lib64 or a multiarch folder. Hosts search for
# plugins under lib or lib64, but never in a multiarch folder.
include(GNUInstallDirs)

set(plugin_root "${CMAKE_INSTALL_LIBDIR}")
if(CMAKE_LIBRARY_ARCHITECTURE)
  string(REPLACE "/${CMAKE_LIBRARY_ARCHITECTURE}" "" plugin_root "${plugin_root}")
endif()
foreach(format LV2 LADSPA VST3 CLAP VST)
  string(TOLOWER ${format} folder)
  set(KALM_${format}_DIR "${plugin_root}/${folder}" CACHE STRING "${format} folder below the prefix")
endforeach()
# kalm-microphone looks for its parts here.
set(KALM_PRIVATE_DIR "${plugin_root}/kalm")
