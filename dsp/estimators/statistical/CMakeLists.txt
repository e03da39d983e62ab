target_sources(kalm_dsp PRIVATE statistical.c)
kalm_add_kernels(statistical_kernel.c word_edges_kernel.c)
