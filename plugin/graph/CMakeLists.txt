# Graphs drawn straight into pixels. They need no library, so the plugin's binary can draw too.
add_library(kalm_graph STATIC level_graph.c plot.c spectrum_graph.c)
target_link_libraries(kalm_graph PUBLIC kalm_plugin)
