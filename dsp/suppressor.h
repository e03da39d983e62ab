// Decides, frame by frame, how much of each bin is noise.
#ifndef KALM_SUPPRESSOR_H
#define KALM_SUPPRESSOR_H

#include "estimators/learned/learned.h"
#include "estimators/statistical/statistical.h"
#include "estimators/statistical/word_edges.h"
#include "kalman/kalman.h"
#include "noise/profile.h"
#include "speech/analyser.h"
#include "stream/meters.h"

// The controls, as they are read once a frame.
typedef struct {
    float tuning_depth;
    KalmNoiseType noise_type;
    KalmEstimator estimator;
    bool low_latency;
    bool learn;
    bool hold_profile;
} SuppressorSettings;

typedef struct {
    SuppressorSettings settings;
    double bin_hz;
    Analyser analyser;
    Statistical statistical;
    WordEdges word_edges;
    Learned learned;
    bool learned_is_current; // it has seen every frame since its reset
    KalmanModel model;
    KalmanState state;
    Meters meters;
    Profile* profile;
    bool profile_pending; // the tracker has yet to start from the profile
    bool was_learning;
    KalmNoiseType weighted_type;
    float* noise_weight;
    float* removal; // the result: the share of each bin's amplitude to take out
    Buffers buffers;
} Suppressor;

// Returns false when out of memory. suppressor_release follows either way.
bool suppressor_init(Suppressor* suppressor, size_t bin_count, double bin_hz,
                     const KalmOptions* options);
void suppressor_release(Suppressor* suppressor);

// The rest is real-time. Reset keeps the settings and the profile.
void suppressor_reset(Suppressor* suppressor);

// Takes the frame in analyser.power. `fill` is as for analyser_track.
void suppressor_update(Suppressor* suppressor, float fill);

// Stands for an update when the whole frame is digital silence. Every estimate is kept.
void suppressor_rest(Suppressor* suppressor);

#endif
