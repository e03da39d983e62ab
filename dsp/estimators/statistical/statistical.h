// The statistical estimator: writes the Kalman filter's model from the analysis alone.
#ifndef KALM_STATISTICAL_H
#define KALM_STATISTICAL_H

#include "kalman/kalman.h"
#include "word_edges.h"

typedef struct {
    float* speech_weight; // how far each bin's excess over the noise is trusted to be speech
    float nearness;       // 1 in speech, falling to 0 over a few seconds of pause
    WordEdges word_edges;
} Statistical;

// Takes its array from `buffers`.
void statistical_init(Statistical* statistical, size_t bin_count, double bin_hz, Buffers* buffers);

// The rest is real-time.
void statistical_reset(Statistical* statistical);

// Takes in a frame, and writes the model. The noise variance is multiplied by
// `noise_weight`.
KERNEL_DECLARE(void, statistical_estimate, Statistical* statistical, const Analyser* analyser,
               const float* noise_weight, KalmanModel* model);

#endif
