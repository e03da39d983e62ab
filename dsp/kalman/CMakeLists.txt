kalm_add_kernels(kalman_kernel.c)
