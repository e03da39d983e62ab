#include "noise_types.h"

#include "base/curve.h"

// Chosen for PESQ with both estimators; `python3 -m bench.presets --half tuning` scores a change.
static const NoiseCharacter characters[NOISE_TYPE_COUNT] = {
    [KALM_NOISE_ANY] = {0.2F, {0.0F, 0.0F, 0.0F}},
    [KALM_NOISE_HISS] = {0.3F, {0.5F, 1.0F, 0.5F}},
    [KALM_NOISE_FAN] = {0.22F, {1.5F, 2.0F, 0.0F}},
    [KALM_NOISE_HUM] = {0.15F, {1.0F, 2.5F, 3.0F}},
    [KALM_NOISE_CAR] = {0.17F, {1.5F, 1.5F, 0.5F}},
    [KALM_NOISE_STREET] = {0.1F, {0.0F, 2.0F, 2.0F}},
    [KALM_NOISE_TRAIN] = {0.2F, {1.5F, 2.5F, 1.0F}},
    [KALM_NOISE_BABBLE] = {0.2F, {1.5F, 3.0F, 0.0F}},
    [KALM_NOISE_FACTORY] = {0.22F, {1.5F, 2.5F, 1.0F}},
    [KALM_NOISE_COCKPIT] = {0.3F, {0.5F, 1.5F, 1.0F}},
    [KALM_NOISE_KEYBOARD] = {0.4F, {0.0F, 2.5F, 3.0F}},
    [KALM_NOISE_HOUSEHOLD] = {0.15F, {0.0F, 1.0F, 2.0F}},
};

const NoiseCharacter* noise_character(KalmNoiseType type) {
    return &characters[type];
}

void noise_character_weights(const NoiseCharacter* character, size_t bin_count, double bin_hz,
                             float* weights) {
    const CurvePoint points[NOISE_WEIGHT_ANCHOR_COUNT] = {
        {125.0F, character->weight_db[0]},
        {1000.0F, character->weight_db[1]},
        {4000.0F, character->weight_db[2]},
    };
    curve_sample(points, NOISE_WEIGHT_ANCHOR_COUNT, bin_count, bin_hz, weights);
}
