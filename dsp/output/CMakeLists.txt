target_sources(kalm_dsp PRIVATE output.c reduction.c)
kalm_add_kernels(mixing_kernel.c)
