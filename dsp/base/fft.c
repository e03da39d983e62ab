#include "fft.h"

#include "buffers.h"
#include "fft_complex.h"
#include "pi.h"

#include <math.h>
#include <stdlib.h>

// FFTW's own real transforms do the mirror's work without AVX, and take half as long again.
struct Fft {
    KernelLevel level;
    FftMirror mirror;
    Buffers buffers;
    ComplexFft* half;
};

size_t fft_good_size(size_t count) {
    const size_t step = 8;
    for (size_t size = (count + step - 1) / step * step;; size += step) {
        size_t rest = size;
        for (size_t factor = 2; factor <= 5; ++factor) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return size;
        }
    }
}

static bool design_mirror(FftMirror* mirror, size_t half_size, Buffers* buffers) {
    mirror->half_size = half_size;
    mirror->real = buffers_take(buffers, half_size + 2);
    mirror->imaginary = buffers_take(buffers, half_size + 2);
    for (size_t k = 0; !buffers->failed && 2 * k <= half_size; ++k) {
        const double radians = KALM_PI * (double)k / (double)half_size;
        mirror->real[2 * k] = mirror->real[2 * k + 1] = (float)(0.5 - 0.5 * sin(radians));
        mirror->imaginary[2 * k] = (float)(0.5 * cos(radians));
        mirror->imaginary[2 * k + 1] = -mirror->imaginary[2 * k];
    }
    return !buffers->failed;
}

Fft* fft_new(size_t size, KernelLevel level) {
    Fft* fft = calloc(1, sizeof *fft);
    if (fft == NULL) {
        return NULL;
    }
    fft->level = level;
    fft->half = complex_fft_new(size / 2);
    if (fft->half == NULL || !design_mirror(&fft->mirror, size / 2, &fft->buffers)) {
        fft_free(fft);
        return NULL;
    }
    return fft;
}

void fft_free(Fft* fft) {
    if (fft != NULL) {
        complex_fft_free(fft->half);
        buffers_free(&fft->buffers);
        free(fft);
    }
}

void fft_forward(const Fft* fft, const float* samples, float* spectrum) {
    complex_fft_forward(fft->half, samples, spectrum);
    KERNEL_CALL(fft->level, fft_mix_to_real, fft->mirror, spectrum);
    // Bin 0 holds the sums of the even and of the odd samples.
    float* top = spectrum + 2 * fft->mirror.half_size;
    top[0] = spectrum[0] - spectrum[1];
    spectrum[0] += spectrum[1];
    spectrum[1] = top[1] = 0.0F;
}

void fft_inverse(const Fft* fft, float* spectrum, float* samples) {
    const float top = spectrum[2 * fft->mirror.half_size];
    spectrum[1] = spectrum[0] - top;
    spectrum[0] += top;
    KERNEL_CALL(fft->level, fft_mix_from_real, fft->mirror, spectrum);
    complex_fft_inverse(fft->half, spectrum, samples);
}
