// Smoothed readings of what the suppressor sees.
#ifndef KALM_METERS_H
#define KALM_METERS_H

#include "speech/analyser.h"

// Starts zeroed. The power is a sum of densities over bins.
typedef struct {
    unsigned hops_to_skip;
    float noise_power;
    float speech_share;
} Meters;

// All real-time.
void meters_update(Meters* meters, const Analyser* analyser, const float* removal);
void meters_decay(Meters* meters);

// Makes `meters` the mean of two channels', but for the speech, which either may have.
void meters_merge(Meters* meters, const Meters* other);

float meters_speech_percent(const Meters* meters);
float meters_noise_dbfs(const Meters* meters, double bin_hz);

#endif
