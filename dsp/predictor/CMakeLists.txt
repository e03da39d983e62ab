target_sources(kalm_dsp PRIVATE bins.c bleed.c predictor.c room.c talkers.c taps.c)
kalm_add_kernels(bins_kernel.c bleed_kernel.c room_kernel.c taps_kernel.c)
