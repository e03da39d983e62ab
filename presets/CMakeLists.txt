# The table from which ttl/ writes the bundle's presets.ttl.
add_library(kalm_presets STATIC presets.c)
target_include_directories(kalm_presets PUBLIC .)
target_link_libraries(kalm_presets PRIVATE kalm_dsp)
