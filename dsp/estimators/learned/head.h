// The network's head: turns each band's advice and each bin's own cues into the Kalman model.
#ifndef KALM_HEAD_H
#define KALM_HEAD_H

#include "base/simd.h"
#include "kalman/kalman.h"
#include "weights.h"

// The variances' natural logarithms stay within this.
#define HEAD_LOG_LIMIT 20.0F

typedef struct {
    float rows[ADVICE_KIND_COUNT][MODELLED_BIN_COUNT];
} BinAdvice;

static inline void head_spread_advice(const BandMap* map, const float advice[ADVICE_COUNT],
                                      BinAdvice* spread) {
    for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
        bands_interpolate(map, advice + kind * BAND_COUNT, spread->rows[kind]);
    }
}

static inline void head_load_inputs(const BinAdvice* advice, const BinCues* cues, size_t bin,
                                    Vec inputs[HEAD_INPUT_COUNT]) {
    for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
        inputs[kind] = vec_load(advice->rows[kind] + bin);
    }
    for (size_t cue = 0; cue < BIN_CUE_COUNT; ++cue) {
        inputs[ADVICE_KIND_COUNT + cue] = vec_load(cues->rows[cue] + bin);
    }
}

static inline Vec head_unit_activity(const HeadUnit* unit, const Vec inputs[HEAD_INPUT_COUNT]) {
    // Two sums, so that each addition need not wait for the one before.
    Vec even = unit->bias + unit->input[0] * inputs[0];
    Vec odd = unit->input[1] * inputs[1];
    for (size_t i = 2; i < HEAD_INPUT_COUNT; i += 2) {
        even += unit->input[i] * inputs[i];
        odd += unit->input[i + 1] * inputs[i + 1];
    }
    return vec_at_least(even + odd, 0.0F);
}

// Writes the model's first `bin_count` bins. The noise variance is multiplied by `noise_weight`.
// Real-time.
KERNEL_DECLARE(void, head_estimate, const HeadUnit units[HEAD_WIDTH], const BinAdvice* advice,
               const BinCues* cues, const float* noise_weight, size_t bin_count, KalmanModel model);

#endif
