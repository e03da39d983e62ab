// The network from the cues to the advice: band blocks on either side of a trunk.
#ifndef KALM_NETWORK_H
#define KALM_NETWORK_H

#include "trunk.h"

// Starts zeroed.
typedef struct {
    BandRows means[BAND_BLOCK_COUNT];
    TrunkState trunk;
} NetworkState;

// Both real-time. The first takes in a frame, and writes its normalised features.
KERNEL_DECLARE(void, network_step, const Weights* weights, NetworkState* state,
               const FrameCues* cues, BandRows* features);

KERNEL_DECLARE(void, network_advise, const ExitWeights* weights, const BandRows* newest,
               const BandRows* recalled, Advice* advice);

#endif
