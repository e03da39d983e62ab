// The tone at 0 Hz: a mean over hops, each weighed by the inverse of its power.
#ifndef KALM_TONES_OFFSET_H
#define KALM_TONES_OFFSET_H

#include "base/kernels.h"

#include <stddef.h>

typedef struct {
    float mean;
    float variance;
    float peak; // of the input itself
} Moments;

// Starts zeroed. The sums fade with time.
typedef struct {
    double mean;
    double weight;
    double square_weight;
    double scatter;    // weighted sum of squared deviations of the hops' means
    double hop_weight; // the count of hops, faded alike
    double drift[2];   // the deviation after each of two low-pass filters
    int drift_hops;    // for how long it has had one sign, and which
    bool has_moved;
    float value; // what to subtract: 0 unless the mean is clearly not
} Offset;

// Takes a hop's moments. Real-time.
void offset_update(Offset* offset, const Moments* moments);

// The moments of input less estimate, over exactly `count` samples.
KERNEL_DECLARE(Moments, offset_measure, const float* input, const float* estimate, size_t count);

#endif
