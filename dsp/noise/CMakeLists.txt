target_sources(kalm_dsp PRIVATE noise_tracker.c noise_types.c profile.c profile_format.c
                                quiet_mean.c)
kalm_add_kernels(noise_tracker_kernel.c)
