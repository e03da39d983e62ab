target_sources(kalm_dsp PRIVATE microphones.c stream.c)
kalm_add_kernels(stream_kernel.c)
