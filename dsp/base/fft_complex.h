// The complex transform under fft.h. FFTW does it, but in WebAssembly, for which it is not built.
#ifndef KALM_FFT_COMPLEX_H
#define KALM_FFT_COMPLEX_H

#include <stddef.h>

typedef struct ComplexFft ComplexFft;

// `size` is half of one that fft_good_size gives. Failure and freeing are as in fft.h.
ComplexFft* complex_fft_new(size_t size);
void complex_fft_free(ComplexFft* fft);

// Interleaved complex numbers, in distinct arrays from buffers.h. Not scaled. Real-time.
void complex_fft_forward(const ComplexFft* fft, const float* input, float* output);
void complex_fft_inverse(const ComplexFft* fft, const float* input, float* output);

#endif
