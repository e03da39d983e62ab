// The recurrent part of the network: residual blocks of gated running means.
#ifndef KALM_NETWORK_H
#define KALM_NETWORK_H

#include "base/simd.h"
#include "weights.h"

// Starts zeroed.
typedef struct {
    float means[NETWORK_BLOCK_COUNT][NETWORK_WIDTH];
} NetworkState;

// No unit remembers for longer than 1 / this frames, so that the state cannot drift.
#define NETWORK_LEAST_RATE 0.001F

// One step of a block's units, which `gates` and `means` point into. Returns their output.
static inline Vec network_units_step(const float* gates, const float* earlier_means, float* means) {
    const Vec rate =
        NETWORK_LEAST_RATE + (1.0F - NETWORK_LEAST_RATE) * vec_sigmoid(vec_load(gates));
    const Vec earlier = vec_load(earlier_means);
    const Vec mean = earlier + rate * (vec_load(gates + NETWORK_WIDTH) - earlier);
    const Vec gate = vec_load(gates + 2 * (size_t)NETWORK_WIDTH);
    vec_store(means, mean);
    return mean * gate * vec_sigmoid(gate);
}

// Real-time.
KERNEL_DECLARE(void, network_step, const Weights* weights, NetworkState* state,
               const float cues[FRAME_CUE_COUNT], float advice[ADVICE_COUNT]);

#endif
