target_sources(kalm_dsp PRIVATE finder.c candidate.c offset.c tone_set.c tones.c tracker.c trial.c)
kalm_add_kernels(finder_kernel.c offset_kernel.c oscillator_kernel.c tracker_kernel.c)
