target_sources(kalm_dsp PRIVATE lanes.c reduction.c)
kalm_add_kernels(mixing_kernel.c)
