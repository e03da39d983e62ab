target_sources(kalm_dsp PRIVATE cells.c extractor.c learned.c)
kalm_add_kernels(detector_kernel.c extractor_kernel.c head_kernel.c network_kernel.c trunk_kernel.c)
