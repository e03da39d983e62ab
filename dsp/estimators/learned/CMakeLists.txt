target_sources(kalm_dsp PRIVATE cells.c cues.c learned.c)
kalm_add_kernels(cues_kernel.c head_kernel.c network_kernel.c trunk_kernel.c)
