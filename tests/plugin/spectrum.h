// Spectral measures of a clip's first channel, taken with the system's FFTW.
#ifndef KALM_TEST_SPECTRUM_H
#define KALM_TEST_SPECTRUM_H

#include "clip.h"

enum {
    SPECTRUM_MAX_BINS = 3073,
};

// Moments of each bin's power over frames of 32 ms.
typedef struct {
    size_t bin_count;
    double bin_hz;
    double mean[SPECTRUM_MAX_BINS];
    double mean_square[SPECTRUM_MAX_BINS];
} Spectrum;

void spectrum_measure(Spectrum* spectrum, Clip clip);

double spectrum_band_db(const Spectrum* spectrum, double low_hz, double high_hz);

// E|X|^4 / (E|X|^2)^2, averaged over bins: 2 for Gaussian noise, more when tones come and go.
double spectrum_kurtosis(const Spectrum* spectrum);

// The mixture through an ideal Wiener mask, which knows each frame's speech and noise: a yardstick
// for what any estimator can keep.
Clip spectrum_ideal_wiener(Clip speech, Clip noise);

#endif
