// Wu and Chen's adaptive Kalman filter for one band: speech coefficients by normalised LMS, and
// the driving variance by their recursions.
#ifndef KALM_CLASSIC_BAND_FILTER_H
#define KALM_CLASSIC_BAND_FILTER_H

#include "ar_kalman.h"
#include "difference_filter.h"

typedef struct {
    KalmSubbandNoise noise_kind;
    unsigned order;
    double beta;
    double alpha;
} BandSettings;

typedef struct {
    BandSettings settings;
    ArKalman kalman; // holds the models for every kind of noise
    DifferenceFilter difference;
    double noise_variance;               // σv²
    double power;                        // of the recent input
    float inputs[SUBBAND_MAX_ORDER + 1]; // newest first
    double storage[AR_KALMAN_STORAGE(2 * SUBBAND_MAX_ORDER)];
} BandFilter;

// Every function here is real-time.
void band_filter_start(BandFilter* filter, KernelLevel level, const BandSettings* settings);

// The order that a noise model must have.
unsigned band_filter_noise_order(const BandSettings* settings);

// In samples of the band.
static inline size_t band_filter_delay(const BandSettings* settings) {
    return settings->noise_kind == KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE ? 1 : 0;
}

void band_filter_set_noise(BandFilter* filter, const KalmArModel* noise, double variance);

// Filters with kalman.speech, then adapts that to the sample.
float band_filter_step(BandFilter* filter, float sample);

#endif
