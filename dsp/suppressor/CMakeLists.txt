target_sources(kalm_dsp PRIVATE meters.c suppressor.c)
