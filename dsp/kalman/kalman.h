// A gain-tuned, first-order Kalman filter in each bin. Its state is the speech amplitude.
//
// All amplitudes and variances are in units of the tracked noise, so 1 is the tracker's estimate.
#ifndef KALM_KALMAN_H
#define KALM_KALMAN_H

#include "base/kernels.h"
#include "base/simd.h"

// The model for one frame, which an estimator writes. Arrays come from buffers.h.
typedef struct {
    float* transition; // a, from 0 to 1
    float* driving;    // σw², above 0
    float* noise;      // σv², above 0
    float* presence;   // 0 in a pause, 1 in speech
    // Of the observation, the share that is taken for speech whatever the state says.
    float unmodelled_share;
} KalmanModel;

typedef struct {
    float* amplitude;
    float* error_variance; // Ψ
} KalmanState;

// The amplitude that the filter observes, which is never 0.
static inline Vec kalman_observation(Vec whitened_power) {
    const float least_power = 1e-12F; // 120 dB below the noise
    return vec_sqrt(vec_at_least(whitened_power, least_power));
}

// Takes one step, and writes the share of each bin's amplitude that is not speech, from 0 to 1.
// `depth` is that of the tuning, from 0 to 1.
KERNEL_DECLARE(void, kalman_step, KalmanState state, KalmanModel model, const float* whitened_power,
               float depth, size_t bin_count, float* removal);

#endif
