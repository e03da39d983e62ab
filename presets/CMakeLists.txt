# A plain table, which needs kalm.h alone. The plugins of every format take their presets from it.
add_library(kalm_presets STATIC presets.c)
target_include_directories(kalm_presets PUBLIC .)
target_link_libraries(kalm_presets PRIVATE kalm_dsp)
