# Libraries go where the system keeps them: lib, lib64 or a multiarch folder. Hosts search for
# plugins under lib or lib64, but never in a multiarch folder.
include(GNUInstallDirs)

set(plugin_root "${CMAKE_INSTALL_LIBDIR}")
if(CMAKE_LIBRARY_ARCHITECTURE)
  string(REPLACE "/${CMAKE_LIBRARY_ARCHITECTURE}" "" plugin_root "${plugin_root}")
endif()
set(KALM_LV2_DIR "${plugin_root}/lv2" CACHE STRING "LV2 folder below the prefix")
set(KALM_LADSPA_DIR "${plugin_root}/ladspa" CACHE STRING "LADSPA folder below the prefix")
