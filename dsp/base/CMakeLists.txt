target_sources(kalm_dsp PRIVATE buffers.c curve.c fft.c kernels.c platform.c)
kalm_add_kernels(array_kernel.c fft_kernel.c)
