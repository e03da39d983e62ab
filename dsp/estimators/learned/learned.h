// The Learned estimator: a recurrent network writes the Kalman filter's model for each cell.
#ifndef KALM_LEARNED_H
#define KALM_LEARNED_H

#include "network.h"

typedef struct {
    FrameCues cues;
    BandRows features;
} LearnedFrame;

typedef struct {
    LearnedFrame frames[OUTLOOK_FRAME_COUNT]; // a ring
    NetworkState state;
    Cues cues;
    size_t newest;
} Learned;

// Takes its memory from `buffers`, and returns NULL if they fail.
Learned* learned_new(const Stft* stft, Buffers* buffers);

// The rest is real-time. Reset comes first.
void learned_reset(Learned* learned);

// Takes in a frame, and writes the model of that frame or, with look-ahead, of an earlier one.
// Returns the whitened power of the modelled frame's cells.
const float* learned_estimate(Learned* learned, const Analyser* analyser, const CueSource* source,
                              Outlook outlook, KalmanModel model);

#endif
