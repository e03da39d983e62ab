#include "ar_kalman.h"

#include <string.h>

// Of the noise's driving variance. At 0 the gain would be 0, and no innovation could raise it.
static const double least_drive_share = 0.03;

void ar_kalman_start(ArKalman* filter, KernelLevel level, double* storage, size_t speech_size,
                     size_t noise_size) {
    const size_t size = speech_size + noise_size;
    const size_t stride = AR_KALMAN_STRIDE(size);
    memset(storage, 0, AR_KALMAN_STORAGE(size) * sizeof *storage);
    // The shift writes one element past the first two rows, and reads one before the covariance.
    *filter = (ArKalman){
        .level = level,
        .speech_size = speech_size,
        .noise_size = noise_size,
        .stride = stride,
        .speech_row = storage,
        .noise_row = storage + stride + 4,
        .gain_row = storage + 2 * stride + 8,
        .state = storage + 3 * stride + 8,
        .covariance = storage + 4 * stride + 8,
    };
}

void ar_kalman_take_over(ArKalman* filter, const ArKalman* other) {
    const size_t size = filter->speech_size + filter->noise_size;
    memcpy(filter->state, other->state, size * sizeof(double));
    memcpy(filter->covariance, other->covariance, size * filter->stride * sizeof(double));
}

void ar_kalman_follow_drive(ArKalman* filter, double implied, double memory) {
    const double drive = implied + memory * (filter->speech.drive_variance - implied);
    const double least = least_drive_share * filter->noise.drive_variance;
    filter->speech.drive_variance = drive > least ? drive : least;
}
