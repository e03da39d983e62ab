if(NOT WIN32)
  find_package(Threads REQUIRED)
  kalm_add_test(vst_threads SOURCES threads.c LIBRARIES kalm_processor Threads::Threads
                LABELS threads)
endif()
if(NOT KALM_VST)
  return()
endif()
if(NOT TARGET kalm_vst OR NOT TARGET kalm_clap)
  add_test(NAME vst COMMAND sh -c "echo the VST plugins are not built; exit ${KALM_SKIP_CODE}")
  set_tests_properties(vst PROPERTIES SKIP_RETURN_CODE ${KALM_SKIP_CODE})
  return()
endif()

add_library(kalm_player STATIC clap.c lv2.c player.c system.c take.c vst2.c vst3.c
                               ../support/expect.c)
target_include_directories(kalm_player SYSTEM PUBLIC "${KALM_DPF_DIR}/distrho/src")
target_compile_definitions(kalm_player
  PRIVATE KALM_LIB_DIR="${PROJECT_BINARY_DIR}/lib" KALM_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}"
  PUBLIC KALM_RELEASED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/released")
target_link_libraries(kalm_player PUBLIC kalm_plugin kalm_presets kalm_test_support PkgConfig::LV2
                      ${CMAKE_DL_LIBS})
# In C, the VST3 headers inherit through unnamed members.
set_source_files_properties(vst3.c PROPERTIES COMPILE_OPTIONS -fms-extensions)
add_dependencies(kalm_player kalm_clap kalm_vst kalm_lv2)

foreach(test clap_rules interface sound state)
  kalm_add_test(vst_${test} SOURCES ${test}.c LIBRARIES kalm_player)
endforeach()
add_executable(kalm_play play.c)
target_link_libraries(kalm_play PRIVATE kalm_player)
if(TARGET kalm_editor)
  add_executable(kalm_show show.c)
  target_link_libraries(kalm_show PRIVATE kalm_player PkgConfig::EDITOR)
endif()
if(WIN32)
  return()
endif()

# This replaces the allocator, as the sanitizers do.
if(NOT KALM_SANITIZE)
  kalm_add_test(vst_realtime SOURCES realtime.c ../plugin/interpose.c ../plugin/realtime_judge.c
                LIBRARIES kalm_player LABELS unsanitized)
  set_target_properties(test_vst_realtime PROPERTIES ENABLE_EXPORTS ON)
endif()

include(../support/Scenario.cmake)
kalm_add_scenarios(in_pedalboard.py pedalboard_sound pedalboard_state)
kalm_add_scenarios(binaries.py exports)
if(TARGET kalm_editor)
  kalm_add_scenarios(editors.py editor_vst3 editor_clap editor_clap_floating editor_vst2)
endif()
