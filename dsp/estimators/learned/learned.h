// The learned estimator: a recurrent network writes the Kalman filter's model up to about 8 kHz.
#ifndef KALM_LEARNED_H
#define KALM_LEARNED_H

#include "head.h"
#include "hum.h"
#include "network.h"

typedef struct {
    BandMap band_map;
    Cues cues;
    NetworkState state;
    BinAdvice advice;
    Hum hum;
} Learned;

void learned_init(Learned* learned);

// The rest is real-time. Reset comes first.
void learned_reset(Learned* learned, size_t spectrum_bin_count);

// Writes the model's first bins, and returns how many.
size_t learned_estimate(Learned* learned, const Analyser* analyser, bool low_latency,
                        const float* noise_weight, KalmanModel model);

// The bins above those have the statistical model, which takes any click for speech. This lets
// them keep no more than the network's top bands do, with a margin for sibilants.
void learned_govern_treble(const Learned* learned, const Analyser* analyser, float* removal);

#endif
