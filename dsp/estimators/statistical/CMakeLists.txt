target_sources(kalm_dsp PRIVATE statistical.c word_edges.c)
kalm_add_kernels(statistical_kernel.c)
