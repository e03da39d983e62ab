target_sources(kalm_dsp PRIVATE meters.c music.c suppressor.c)
kalm_add_kernels(music_kernel.c)
