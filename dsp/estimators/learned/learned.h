// The Learned estimator: a recurrent network writes the Kalman filter's model for each cell.
#ifndef KALM_LEARNED_H
#define KALM_LEARNED_H

#include "detector.h"
#include "lag.h"
#include "network.h"

typedef struct {
    FrameFeatures features;
    BandRows hidden;
} LearnedFrame;

typedef struct {
    LearnedFrame frames[LAG_FRAME_COUNT]; // a ring
    NetworkState state;
    RefinerState refiner; // stands still without look-ahead
    // Of the modelled frame, as head_estimate writes it.
    float room_share[CELL_COUNT];
    DetectorState detector;
    Extractor extractor;
    size_t newest;
} Learned;

// Takes the network's place while training gathers its features. The filter then removes nothing.
struct NetworkStandIn {
    void (*take)(void* context, const FrameFeatures* features);
    void* context;
};

// Takes its memory from `buffers`, and returns NULL if they fail.
Learned* learned_new(const Stft* stft, Buffers* buffers);

// The rest is real-time. Reset comes first.
void learned_reset(Learned* learned);

// Takes in a frame, and writes the model of that frame or, with look-ahead, of an earlier one.
// Returns the whitened power of the modelled frame's cells.
const float* learned_estimate(Learned* learned, const Analyser* analyser,
                              const FeatureSource* source, Lag lag, KalmanModel model);

#endif
