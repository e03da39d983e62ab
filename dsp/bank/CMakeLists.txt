target_sources(kalm_dsp PRIVATE history.c stft.c)
kalm_add_kernels(stft_kernel.c)
