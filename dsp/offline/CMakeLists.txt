# Written over kalm.h alone, and no part of the installed library.
add_library(kalm_offline STATIC cleaner.c microphones.c passages.c priming.c recording.c summary.c)
target_include_directories(kalm_offline INTERFACE ..)
target_link_libraries(kalm_offline PUBLIC kalm_dsp)
