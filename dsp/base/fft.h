// Real transforms through FFTW, planned under a lock.
#ifndef KALM_FFT_H
#define KALM_FFT_H

#include <stddef.h>

typedef struct Fft Fft;

// The least size from `count` on that is quick, and whose plans do not allocate while they run.
size_t fft_good_size(size_t count);

// Returns NULL when out of memory, unless FFTW runs out first and aborts. fft_free accepts NULL.
Fft* fft_new(size_t size);
void fft_free(Fft* fft);

// A spectrum is size / 2 + 1 interleaved complex numbers. Both arrays come from buffers.h and are
// distinct. Nothing is scaled: there and back multiplies by the size. Real-time.
void fft_forward(const Fft* fft, const float* samples, float* spectrum);

// Destroys the spectrum. Real-time.
void fft_inverse(const Fft* fft, float* spectrum, float* samples);

#endif
