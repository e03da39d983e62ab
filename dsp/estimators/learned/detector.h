// The part of the network that says whether music is playing, alone or under a voice.
#ifndef KALM_DETECTOR_H
#define KALM_DETECTOR_H

#include "base/kernels.h"
#include "weights.h"

// Starts zeroed.
typedef struct {
    float means[DETECTOR_BLOCK_COUNT][DETECTOR_WIDTH];
    size_t skipped_frames;
    float probability; // the result
} DetectorState;

// Takes a frame's normalised hidden state, and renews the result once in DETECTOR_STRIDE_FRAMES.
// Real-time.
KERNEL_DECLARE(void, detector_step, const DetectorWeights* weights, DetectorState* state,
               const BandRows* hidden);

#endif
