add_library(kalm_processor STATIC processor.c profile_mailbox.c)
target_include_directories(kalm_processor PUBLIC .)
target_link_libraries(kalm_processor PUBLIC kalm_plugin kalm_presets)
