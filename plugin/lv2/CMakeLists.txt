kalm_add_plugin_binary(kalm_lv2 lv2_descriptor lv2/kalm.lv2
                       editor_feed.c inline_display.c lv2.c lv2_state.c)
target_link_libraries(kalm_lv2 PRIVATE kalm_graph PkgConfig::LV2)

install(TARGETS kalm_lv2 LIBRARY DESTINATION "${KALM_LV2_DIR}/kalm.lv2")
