target_sources(kalm_dsp PRIVATE readings.c)
kalm_add_kernels(spectrum_kernel.c)
