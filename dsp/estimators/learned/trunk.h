// The part of the network that sees all bands at once, and answers each.
#ifndef KALM_TRUNK_H
#define KALM_TRUNK_H

#include "weights.h"

// Starts zeroed.
typedef struct {
    float means[TRUNK_BLOCK_COUNT][TRUNK_WIDTH];
} TrunkState;

// Adds its answer to the features. Real-time.
KERNEL_DECLARE(void, trunk_step, const TrunkWeights* weights, TrunkState* state,
               const float scene[SCENE_CUE_COUNT], BandRows* features);

#endif
