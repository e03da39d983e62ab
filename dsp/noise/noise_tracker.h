// Tracks the noise power in each bin by speech presence probability (Gerkmann and Hendriks 2012).
#ifndef KALM_NOISE_TRACKER_H
#define KALM_NOISE_TRACKER_H

#include "base/buffers.h"
#include "base/kernels.h"

#include <stdint.h>

// The estimate never falls below this, so that it can be divided by.
#define NOISE_LEAST_POWER 1e-26F

// A "memory" is the share of the old value that one frame keeps.
typedef struct {
    float prior_snr; // as a power ratio, assumed wherever there is speech
    float noise_memory;
    float presence_memory;  // of the mean presence that reveals stagnation
    float stagnation_limit; // where that mean is above this, presence is held down to it
    float absence_below;    // a presence below this counts as 0
    uint32_t seed_frames;   // at least 1: the estimate starts as the mean of so many frames
    // The rest bounds the estimate by the smoothed power. Left at 0, it does nothing.
    float power_memory;
    float minimum_weight;    // the estimate is at least this times the recent minimum
    uint32_t minimum_frames; // "recent" is between one and two times this
    float doubt_weight;      // the seed may be speech: at most this times the smoothed power...
    uint32_t doubt_frames;   // ...for so many frames
} NoiseTrackerSettings;

typedef struct {
    NoiseTrackerSettings settings; // may change between frames
    KernelLevel level;
    size_t bin_count;
    uint32_t frame_count;
    uint32_t minimum_age_frames;
    float* noise; // the estimate
    float* mean_presence;
    float* smoothed_power;
    float* minimum;
    float* earlier_minimum;
} NoiseTracker;

// Takes its arrays from `buffers`. If those have not failed, reset comes next.
void noise_tracker_init(NoiseTracker* tracker, const NoiseTrackerSettings* settings,
                        size_t bin_count, KernelLevel level, Buffers* buffers);

// The rest is real-time.
void noise_tracker_reset(NoiseTracker* tracker);

// Takes in one frame's power spectrum, an array from buffers.h.
void noise_tracker_update(NoiseTracker* tracker, const float* power);

// Replaces the estimate in the first `count` bins. Given all bins, it is trusted at once.
void noise_tracker_impose(NoiseTracker* tracker, const float* noise, size_t count);

KERNEL_DECLARE(void, noise_tracker_follow, const NoiseTracker* tracker, const float* power);
KERNEL_DECLARE(void, noise_tracker_doubt, const NoiseTracker* tracker, const float* power);

#endif
