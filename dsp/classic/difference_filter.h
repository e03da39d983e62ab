// Wu and Chen's measurement-difference Kalman filter, (15) to (20). Whitening the measurement
// handles coloured noise without a larger state, and smooths by one sample.
#ifndef KALM_CLASSIC_DIFFERENCE_FILTER_H
#define KALM_CLASSIC_DIFFERENCE_FILTER_H

#include "controls.h"

// Starts zeroed, but for its size: at least 1, and at least both models' orders.
typedef struct {
    size_t size;
    double state[SUBBAND_MAX_ORDER];                         // x̃(n|n−1)
    double covariance[SUBBAND_MAX_ORDER][SUBBAND_MAX_ORDER]; // P(n|n−1)
    double prediction_error;                                 // ξ of (43), from the latest step
    double filtered_error;                                   // ε of (46)
} DifferenceFilter;

// Takes the size + 1 latest measurements, newest first, and returns the estimate of the speech
// in the second of them. Coefficients beyond a model's order must be 0. Real-time.
double difference_filter_step(DifferenceFilter* filter, const KalmArModel* speech,
                              const KalmArModel* noise, const float* measurements);

#endif
