// Spectra as the predictor keeps them: real and imaginary parts apart, in whole bands of bins.
#ifndef KALM_PREDICTOR_BINS_H
#define KALM_PREDICTOR_BINS_H

#include "base/buffers.h"
#include "base/kernels.h"

enum {
    BAND_BINS = 16, // about 500 Hz, and a whole number of vectors at every kernel level
    MOST_BANDS = 48,
    // The first frames are partly silence, and would set a floor too low.
    SETTLING_FRAMES = 8,
};

// Keeps a divisor above 0.
#define LEAST_POWER 1e-30F
// Digital silence, which says nothing of the background.
#define SILENT_POWER 1e-22F
// The mean power of steady noise over the least of its smoothed power.
#define BACKGROUND_OVER_FLOOR 2.0F

typedef struct {
    float* real;
    float* imaginary;
} Bins;

// One channel's newest frame, which each part of the predictor cleans in turn.
typedef struct {
    size_t count;
    Bins bins;
    float* power;         // these three are of the frame as it came
    float* smoothed;      // over a few frames
    float* floor;         // the steady background: the least of `smoothed`, slowly rising
    unsigned frame_count; // until the floor has settled
} Observation;

// How many of a spectrum's bins are worked on: the whole bands up to about 24 kHz.
size_t bins_covered(size_t bin_count);

// Both take their arrays from `buffers`.
Bins bins_take(Buffers* buffers, size_t count);
void observation_init(Observation* observation, size_t bin_count, Buffers* buffers);

// The rest is real-time.
void observation_reset(Observation* observation);

// The spectra are interleaved. Writing replaces the covered bins, and notes what they lost.
KERNEL_DECLARE(void, observation_read, Observation* observation, const float* spectrum);
// Reads a frame between two hops, which leaves the floor alone.
KERNEL_DECLARE(void, observation_peek, const Observation* observation, const float* spectrum);
KERNEL_DECLARE(void, observation_write, const Observation* observation, float* spectrum,
               float* removed);

#endif
