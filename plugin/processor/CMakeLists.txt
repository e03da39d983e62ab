add_library(kalm_processor STATIC processor.c profile_mailbox.c profile_text.c)
target_include_directories(kalm_processor PUBLIC .)
target_link_libraries(kalm_processor PUBLIC kalm_plugin kalm_presets)

if(TARGET kalm_editor_window)
  add_library(kalm_view STATIC view.c)
  target_link_libraries(kalm_view PUBLIC kalm_processor kalm_editor_window)
endif()
