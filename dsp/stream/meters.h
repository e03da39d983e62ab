// Smoothed readings of what the suppressor sees and does.
#ifndef KALM_METERS_H
#define KALM_METERS_H

#include "speech/analyser.h"

// Starts zeroed. Powers are sums of densities over bins.
typedef struct {
    unsigned hops_to_skip;
    float noise_power;
    float input_power;
    float once_removed_power;  // power times removal
    float twice_removed_power; // power times removal squared
    float speech_share;
} Meters;

// All real-time.
void meters_update(Meters* meters, const Analyser* analyser, const float* removal);
void meters_decay(Meters* meters);

// Makes `meters` the mean of two channels', but for the speech, which either may have.
void meters_merge(Meters* meters, const Meters* other);

// Adds a power that is wholly removed before the suppressor sees it.
void meters_add_tones(Meters* meters, float power, bool to_noise);

float meters_speech_percent(const Meters* meters);
float meters_noise_dbfs(const Meters* meters, double bin_hz);

// `depth` is the share of the removed signal that is really taken out.
float meters_reduction_db(const Meters* meters, float depth);

#endif
