// The allocator of our private FFTW. FFTW aborts the process when an allocation fails; this one
// lends it a reserve instead, so that planning can finish and be undone.
#ifndef KALM_FFT_MEMORY_H
#define KALM_FFT_MEMORY_H

#include <stdbool.h>

// Whether the reserve was drawn on since the last call. Hold the planner's lock.
bool fft_memory_ran_out(void);

#endif
