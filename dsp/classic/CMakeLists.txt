target_sources(kalm_dsp PRIVATE
  ar_fit.c ar_kalman.c band_choice.c band_filter.c classic.c controls.c difference_filter.c
  filter_tree.c fir.c fir_design.c lattice.c linear_system.c method.c noise_model.c qmf_design.c
  resampler.c roy_paliwal.c runner.c separator.c smoother.c subband.c symlet_design.c thesis.c
  thesis_filter.c tuned_filter.c)
kalm_add_kernels(ar_kalman_kernel.c)
