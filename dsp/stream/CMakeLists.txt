target_sources(kalm_dsp PRIVATE stream.c)
kalm_add_kernels(stream_kernel.c)
