target_sources(kalm_dsp PRIVATE meters.c spectrum.c stft.c stream.c)
kalm_add_kernels(stft_kernel.c stream_kernel.c)
