// Real transforms, through the complex ones of fft_complex.h.
#ifndef KALM_FFT_H
#define KALM_FFT_H

#include "kernels.h"

#include <stddef.h>

typedef struct Fft Fft;

// The least size from `count` on that is quick, and whose plans do not allocate while they run.
size_t fft_good_size(size_t count);

// `size` is a good size from 16 on; FFTW takes any multiple of 4. Returns NULL when out of memory,
// unless FFTW runs out first and aborts. fft_free accepts NULL.
Fft* fft_new(size_t size, KernelLevel level);
void fft_free(Fft* fft);

// A spectrum is size / 2 + 1 interleaved complex numbers. Both arrays come from buffers.h and are
// distinct. Nothing is scaled: there and back multiplies by the size. Real-time.
void fft_forward(const Fft* fft, const float* samples, float* spectrum);

// Destroys the spectrum. Real-time.
void fft_inverse(const Fft* fft, float* spectrum, float* samples);

// The samples are transformed as half as many complex numbers. Between that spectrum and the real
// one, bins k and `half_size` - k are mixed with the factor T = (1 - i exp(-2πik / size)) / 2.
typedef struct {
    size_t half_size;
    float* real;      // Re T twice, for each k up to `half_size` / 2
    float* imaginary; // -Im T, then Im T
} FftMirror;

// Both work in place, and leave bins 0 and `half_size` to the caller.
KERNEL_DECLARE(void, fft_mix_to_real, FftMirror mirror, float* spectrum);
KERNEL_DECLARE(void, fft_mix_from_real, FftMirror mirror, float* spectrum);

#endif
