// The Kalman filter that the papers share. It observes
//
//     y(n) = speech(n) + noise(n) + white(n)
//
// where speech and noise are autoregressive. The state is the latest speech samples, newest
// first, then the latest noise samples. Both transition matrices are companion matrices, which
// shift the covariance and add one row, so a step costs size² rather than size³.
#ifndef KALM_CLASSIC_AR_KALMAN_H
#define KALM_CLASSIC_AR_KALMAN_H

#include "base/kernels.h"
#include "kalm.h"

// Rows are padded to whole vectors of four doubles.
#define AR_KALMAN_STRIDE(size) (((size_t)(size) + 3) / 4 * 4)
#define AR_KALMAN_STORAGE(size) (((size_t)(size) + 4) * AR_KALMAN_STRIDE(size) + 8)

typedef struct {
    // The owner may change these between steps. Neither order may exceed its part of the state.
    KalmArModel speech;
    KalmArModel noise;
    double white_variance;

    KernelLevel level;
    size_t speech_size;
    size_t noise_size; // 0 leaves the noise model out
    size_t stride;
    double* state;
    double* covariance; // a posteriori, in rows of `stride`

    // From the latest prediction.
    double carried_variance;    // α² = aᵀΨa, the error that the speech model carries forward
    double innovation_variance; // of y(n) about its prediction
    double* speech_row;         // the a priori covariance of the newest speech sample
    double* noise_row;          // and of the newest noise sample
    double* gain_row;           // their sum: the Kalman gain times the innovation variance
} ArKalman;

// Starts from a zero state, covariance and model, in AR_KALMAN_STORAGE(speech_size + noise_size)
// doubles of the caller's. A speech_size beyond the order makes a fixed-lag smoother.
// Every function here is real-time.
void ar_kalman_start(ArKalman* filter, KernelLevel level, double* storage, size_t speech_size,
                     size_t noise_size);

// Takes over the state and covariance of a filter of the same sizes.
void ar_kalman_take_over(ArKalman* filter, const ArKalman* other);

KERNEL_DECLARE(double, ar_kalman_predict, ArKalman* filter);
KERNEL_DECLARE(void, ar_kalman_correct, ArKalman* filter, double innovation);

// The time update. Returns the prediction of the next measurement.
static inline double ar_kalman_predict(ArKalman* filter) {
    return KERNEL_CALL(filter->level, ar_kalman_predict, filter);
}

// The measurement update, with the measurement less its prediction. One follows each predict.
static inline void ar_kalman_correct(ArKalman* filter, double innovation) {
    KERNEL_CALL(filter->level, ar_kalman_correct, filter, innovation);
}

// Both updates. Returns the innovation.
static inline double ar_kalman_step(ArKalman* filter, double measurement) {
    const double innovation = measurement - ar_kalman_predict(filter);
    ar_kalman_correct(filter, innovation);
    return innovation;
}

// The latest step's gain on the newest speech sample.
static inline double ar_kalman_gain(const ArKalman* filter) {
    return filter->gain_row[0] / filter->innovation_variance;
}

// The speech's driving variance that the latest step's innovation implies, which is right on
// average and often negative: the brackets of Wu and Chen's (36) and (42).
static inline double ar_kalman_implied_drive(const ArKalman* filter, double innovation) {
    const double carried = filter->gain_row[0] - filter->speech.drive_variance;
    return ar_kalman_gain(filter) * innovation * innovation - carried;
}

// Moves the speech's driving variance towards an implied one, keeping `memory` of the old. The
// noise model must be set, if only at order 0.
void ar_kalman_follow_drive(ArKalman* filter, double implied, double memory);

#endif
