// The statistical estimator: kernels that turn a frame's analysis into the Kalman filter's model.
#ifndef KALM_SPEECH_MODEL_H
#define KALM_SPEECH_MODEL_H

#include "analyser.h"
#include "kalman.h"

// Writes the analyser's `whitened`, `first_pass` and `cleaned`.
KERNEL_DECLARE(void, speech_model_whiten, const Analyser* analyser);

// ripple = log(1 + power), less the same of the power averaged over five bins.
KERNEL_DECLARE(void, speech_model_ripple, const float* whitened_power, size_t count, float* ripple);

// Writes the model from `first_bin` on. The noise variance is multiplied by `noise_weight`.
KERNEL_DECLARE(void, speech_model_estimate, const Analyser* analyser, const float* noise_weight,
               size_t first_bin, KalmanModel model);

#endif
