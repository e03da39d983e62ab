target_sources(kalm_dsp PRIVATE analyser.c envelope.c harmonics.c lpc.c)
kalm_add_kernels(analyser_kernel.c harmonics_kernel.c)
