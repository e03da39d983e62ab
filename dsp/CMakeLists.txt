add_library(kalm_dsp INTERFACE)
target_include_directories(kalm_dsp INTERFACE include)
