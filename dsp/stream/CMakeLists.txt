target_sources(kalm_dsp PRIVATE
  decisions.c history.c lanes.c meters.c pairing.c readings.c reduction.c stft.c stream.c)
kalm_add_kernels(pairing_kernel.c spectrum_kernel.c stft_kernel.c stream_kernel.c)
