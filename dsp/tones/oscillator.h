// A bank of resonators at the harmonics of one frequency, to measure them and to play them.
#ifndef KALM_TONES_OSCILLATOR_H
#define KALM_TONES_OSCILLATOR_H

#include "base/kernels.h"

#include <stddef.h>

enum {
    OSCILLATOR_GROUP = 8, // harmonics come in whole groups, each at least a vector wide
    OSCILLATOR_ROUND = 8, // samples that one turn of a loop takes
    OSCILLATOR_MOST_HARMONICS = 96,
};

// A complex amplitude for each harmonic.
typedef struct {
    float re[OSCILLATOR_MOST_HARMONICS];
    float im[OSCILLATOR_MOST_HARMONICS];
} Amplitudes;

typedef struct {
    const float* numbers; // of the harmonics: 1, 2, 3 and so on
    size_t count;         // whole groups
    float turns_per_sample;
    float phase_turns; // of the fundamental, midway through the samples
} Oscillator;

// Each harmonic's sum over the samples, turned back by its phase. `length` is whole rounds.
KERNEL_DECLARE(void, oscillator_measure, const Oscillator* oscillator, const float* samples,
               size_t length, Amplitudes* sums);

static inline size_t oscillator_scratch_length(size_t length) {
    return OSCILLATOR_GROUP * (length + OSCILLATOR_ROUND);
}

// Writes `length` samples to the start of `scratch`.
KERNEL_DECLARE(void, oscillator_play, const Oscillator* oscillator, const Amplitudes* amplitudes,
               size_t length, float* scratch);

#endif
