// Finds the comb of a voice's harmonics below 4 kHz, the ones that noise has buried included.
#ifndef KALM_HARMONICS_H
#define KALM_HARMONICS_H

#include "base/buffers.h"
#include "base/fft.h"
#include "base/kernels.h"

enum {
    HARMONICS_BIN_COUNT = 128,
};

typedef struct {
    KernelLevel level;
    Fft* fft;
    float* taper;
    float* spectrum;
    float* cepstrum;
    float* mean_cepstrum;
    float* comb; // the result, for all bins: above 0 on harmonics, below between them, else near 0
} Harmonics;

// Out of memory shows in buffers->failed. harmonics_release follows either way.
void harmonics_init(Harmonics* harmonics, size_t bin_count, KernelLevel level, Buffers* buffers);
void harmonics_release(Harmonics* harmonics);

// Both real-time.
void harmonics_reset(Harmonics* harmonics);
void harmonics_update(Harmonics* harmonics, const float* whitened_power);

// ripple = log(1 + power), less the same of the power averaged over five bins.
KERNEL_DECLARE(void, harmonics_ripple, const float* whitened_power, size_t count, float* ripple);

#endif
