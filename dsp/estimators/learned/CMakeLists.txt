target_sources(kalm_dsp PRIVATE bands.c cues.c hum.c learned.c)
kalm_add_kernels(cues_kernel.c head_kernel.c network_kernel.c)
