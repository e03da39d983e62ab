// How the tracker and the model adapt to each kind of noise.
#ifndef KALM_NOISE_TYPES_H
#define KALM_NOISE_TYPES_H

#include "kalm.h"

enum {
    NOISE_TYPE_COUNT = KALM_NOISE_HOUSEHOLD + 1,
    NOISE_WEIGHT_ANCHOR_COUNT = 3,
};

typedef struct {
    float tracking_seconds;
    // How much the noise variance is raised at 125 Hz, 1 kHz and 4 kHz.
    float weight_db[NOISE_WEIGHT_ANCHOR_COUNT];
} NoiseCharacter;

const NoiseCharacter* noise_character(KalmNoiseType type);

// Writes each bin's factor on the noise variance, into an array from buffers.h. Real-time.
void noise_character_weights(const NoiseCharacter* character, size_t bin_count, double bin_hz,
                             float* weights);

#endif
