target_sources(kalm_dsp PRIVATE buffers.c curve.c fft.c fft_memory.c kernels.c)
kalm_add_kernels(array_kernel.c)
