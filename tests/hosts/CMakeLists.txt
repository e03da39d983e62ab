include(../support/Scenario.cmake)

kalm_add_scenarios(file_hosts.py check_rejects_bad_output ffmpeg_ladspa ffmpeg_lv2 sox lv2apply
                   gstreamer)
kalm_add_scenarios(attempts.py retries)
kalm_add_scenarios(live_hosts.py jalv)
kalm_add_scenarios(microphone.py pipewire pipewire_faults)
kalm_add_scenarios(ardour_host.py ardour)
# On a busy machine Ardour 7.3 can crash in an export, with no plugin loaded.
set_tests_properties(hosts_ardour PROPERTIES RUN_SERIAL ON)
