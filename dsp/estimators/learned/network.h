// The network up to its head: an encoder, band blocks on either side of a trunk, Look-ahead's
// refiner, and a decoder. train/model/network.py defines it.
#ifndef KALM_NETWORK_H
#define KALM_NETWORK_H

#include "head.h"
#include "trunk.h"

// Starts zeroed.
typedef struct {
    BandRows early_means[EARLY_BLOCK_COUNT];
    TrunkState trunk;
    BandRows late_means[LATE_BLOCK_COUNT];
} NetworkState;

// Starts zeroed.
typedef struct {
    TrunkState trunk;
    BandRows means[REFINER_BLOCK_COUNT];
} RefinerState;

// All real-time. The first takes in a frame, and writes its normalised hidden state.
KERNEL_DECLARE(void, network_step, const Weights* weights, NetworkState* state,
               const FrameFeatures* features, BandRows* hidden);

// Writes what Look-ahead's decoder takes in place of `newest`.
KERNEL_DECLARE(void, network_refine, const RefinerWeights* weights, RefinerState* state,
               const float conditions[CONDITION_COUNT], const BandRows* newest,
               const BandRows* recalled, BandRows* refined);

KERNEL_DECLARE(void, network_decode, const DecoderWeights* weights, const BandRows* newest,
               const BandRows* recalled, Decoded* decoded);

#endif
