target_sources(kalm_dsp PRIVATE decisions.c pairing.c)
kalm_add_kernels(pairing_kernel.c)
