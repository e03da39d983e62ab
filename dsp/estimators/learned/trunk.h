// The part of the network that sees all bands at once, and answers each.
#ifndef KALM_TRUNK_H
#define KALM_TRUNK_H

#include "base/kernels.h"
#include "weights.h"

// Starts zeroed.
typedef struct {
    float means[TRUNK_BLOCK_COUNT][TRUNK_WIDTH];
} TrunkState;

// Adds its answer to the hidden state. Real-time.
KERNEL_DECLARE(void, trunk_step, const TrunkWeights* weights, TrunkState* state,
               const float conditions[CONDITION_COUNT], BandRows* hidden);

#endif
