// Roy and Paliwal's metrics for tuning a Kalman gain, on Vec: a float outside the vector kernels.
//
// `carried` is their α², the error variance that the state transition carries over; `driving` is
// σw², the variance of the speech model's excitation; `noise` is σv². The last two are positive.
#ifndef KALM_TUNING_H
#define KALM_TUNING_H

#include "base/simd.h"

// J1. The untuned Kalman gain is 1 - J1.
static inline Vec tuning_sensitivity(Vec carried, Vec driving, Vec noise) {
    return noise / (carried + driving + noise);
}

// J2.
static inline Vec tuning_robustness(Vec carried, Vec driving) {
    return driving / (carried + driving);
}

// The factor on the gain: 1 - J1 where `presence` is 1, 1 - J2 where it is 0, and 1 at `depth` 0.
static inline Vec tuning_factor(Vec sensitivity, Vec robustness, Vec presence, float depth) {
    return 1.0F - depth * (robustness + presence * (sensitivity - robustness));
}

#endif
