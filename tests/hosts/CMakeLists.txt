include(../support/Scenario.cmake)

kalm_add_scenarios(file_hosts.py check_rejects_bad_output ffmpeg_ladspa ffmpeg_lv2 sox lv2apply
                   gstreamer)
kalm_add_scenarios(attempts.py retries)
kalm_add_scenarios(live_hosts.py jalv)
kalm_add_scenarios(microphone.py mixer pipewire pipewire_call pipewire_faults pipewire_interfaces
                   pipewire_silent pipewire_strict_paths pipewire_upgrade)
add_library(strict_loader MODULE strict_loader.c)
target_compile_definitions(strict_loader PRIVATE _GNU_SOURCE)
target_link_libraries(strict_loader PRIVATE ${CMAKE_DL_LIBS})
set(in_ardour ardour)
if(TARGET kalm_vst)
  list(APPEND in_ardour ardour_vst3 ardour_vst2)
endif()
kalm_add_scenarios(ardour_host.py ${in_ardour})
# On a busy machine Ardour 7.3 can crash in an export, with no plugin loaded.
list(TRANSFORM in_ardour PREPEND hosts_)
set_tests_properties(${in_ardour} PROPERTIES RUN_SERIAL ON)
