#include "noise_types.h"

#include "buffers.h"

#include <math.h>

static const NoiseCharacter characters[NOISE_TYPE_COUNT] = {
    [KALM_NOISE_ANY] = {0.2F, {0.0F, 0.0F, 0.0F}},
    [KALM_NOISE_HISS] = {0.4F, {-2.0F, 0.0F, 1.0F}},
    [KALM_NOISE_FAN] = {0.4F, {1.0F, 0.0F, 0.0F}},
    [KALM_NOISE_HUM] = {0.4F, {3.0F, 0.0F, -2.0F}},
    [KALM_NOISE_CAR] = {0.3F, {2.0F, 0.0F, -1.0F}},
    [KALM_NOISE_STREET] = {0.15F, {1.0F, 1.0F, 0.0F}},
    [KALM_NOISE_TRAIN] = {0.2F, {1.0F, 1.0F, 0.0F}},
    [KALM_NOISE_BABBLE] = {0.2F, {1.0F, 1.0F, -1.0F}},
    [KALM_NOISE_FACTORY] = {0.2F, {1.0F, 1.0F, 1.0F}},
    [KALM_NOISE_COCKPIT] = {0.4F, {0.0F, 0.0F, 1.0F}},
    [KALM_NOISE_KEYBOARD] = {0.2F, {0.0F, 1.0F, 3.0F}},
    [KALM_NOISE_HOUSEHOLD] = {0.15F, {0.0F, 1.0F, 2.0F}},
};

const NoiseCharacter* noise_character(KalmNoiseType type) {
    return &characters[type];
}

void noise_character_weights(const NoiseCharacter* character, size_t bin_count, double bin_hz,
                             float* weights) {
    static const double anchor_hz[NOISE_WEIGHT_ANCHOR_COUNT] = {125.0, 1000.0, 4000.0};
    size_t k = 0;
    float weight = powf(10.0F, 0.1F * character->weight_db[0]);
    for (size_t anchor = 0; anchor < NOISE_WEIGHT_ANCHOR_COUNT; ++anchor) {
        const size_t end = (size_t)(anchor_hz[anchor] / bin_hz);
        const float target = powf(10.0F, 0.1F * character->weight_db[anchor]);
        const float step = powf(target / weight, 1.0F / (float)(end - k));
        for (; k < end; ++k) {
            weights[k] = weight;
            weight *= step;
        }
    }
    buffer_fill(weights + k, bin_count - k, weight);
}
