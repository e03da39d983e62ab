// What the papers prove about their Kalman filters holds for ours.
#include "check.h"
#include "classic/ar_kalman.h"
#include "classic/difference_filter.h"
#include "dense.h"
#include "kalman/tuning.h"

// Roy and Paliwal (25): ΔΨ + 1 = J1 + J2.
static void test_metrics_identity(void) {
    Random random = {1};
    double storage[AR_KALMAN_STORAGE(20)];
    ArKalman filter;
    ar_kalman_start(&filter, kernel_level_best(), storage, 20, 0);
    for (size_t n = 0; n < 1000; ++n) {
        if (n % 25 == 0) {
            filter.speech = random_model(20, &random);
            filter.white_variance = pow(10, 4 * random_uniform(&random) - 2);
        }
        ar_kalman_step(&filter, random_normal(&random));
        const float carried = (float)filter.carried_variance;
        const float driving = (float)filter.speech.drive_variance;
        const double j1 = tuning_sensitivity(carried, driving, (float)filter.white_variance);
        const double change = (filter.covariance[0] - carried) / (carried + driving);
        CHECK_NEAR(change + 1, j1 + tuning_robustness(carried, driving), 1e-6);
        CHECK_NEAR(ar_kalman_gain(&filter), 1 - j1, 1e-6);
    }
}

// Doblinger, section 2. The measured error is also the one that the covariance predicts.
static void test_error_falls_with_lag(void) {
    enum {
        COUNT = 40000,
        LAG_COUNT = 6,
        SIZE = 31
    };
    const size_t lags[LAG_COUNT] = {0, 1, 2, 4, 8, 30};
    Random random = {2};
    double storage[AR_KALMAN_STORAGE(SIZE + 1)];
    ArKalman filter;
    ar_kalman_start(&filter, kernel_level_best(), storage, SIZE, 1);
    filter.speech = (KalmArModel){2, {1.5, -0.95}, 0.1};
    filter.noise = (KalmArModel){1, {0.6}, 1};
    float* speech = signal_new(COUNT);
    float* noise = signal_new(COUNT);
    add_ar_process(speech, COUNT, &filter.speech, &random);
    add_ar_process(noise, COUNT, &filter.noise, &random);
    double errors[LAG_COUNT] = {0};
    for (size_t n = 0; n < COUNT; ++n) {
        ar_kalman_step(&filter, speech[n] + noise[n]);
        for (size_t i = 0; i < LAG_COUNT && lags[i] <= n; ++i) {
            errors[i] += pow(filter.state[lags[i]] - speech[n - lags[i]], 2) / COUNT;
        }
    }
    for (size_t i = 0; i < LAG_COUNT; ++i) {
        CHECK(i == 0 || errors[i] < errors[i - 1]);
        CHECK_NEAR(errors[i] / filter.covariance[lags[i] * (filter.stride + 1)], 1, 0.06);
    }
    CHECK_RANGE(errors[LAG_COUNT - 1] / errors[0], 0.4, 0.8);
    free(speech);
    free(noise);
}

// Wu and Chen (21): the measurement difference is state augmentation, smoothed by one sample.
static void test_difference_is_a_smoother(unsigned order) {
    Random random = {order};
    double storage[AR_KALMAN_STORAGE(2 * SUBBAND_MAX_ORDER + 1)];
    ArKalman augmented;
    ar_kalman_start(&augmented, kernel_level_best(), storage, order + 1, order);
    augmented.speech = random_model(order, &random);
    augmented.noise = random_model(order, &random);
    DifferenceFilter difference = {.size = order};
    float inputs[SUBBAND_MAX_ORDER + 1] = {0};
    for (size_t n = 0; n < 200; ++n) {
        memmove(inputs + 1, inputs, SUBBAND_MAX_ORDER * sizeof *inputs);
        inputs[0] = (float)random_normal(&random);
        ar_kalman_step(&augmented, inputs[0]);
        CHECK_NEAR(difference_filter_step(&difference, &augmented.speech, &augmented.noise, inputs),
                   augmented.state[1], 1e-9);
    }
}

int main(void) {
    test_metrics_identity();
    test_error_falls_with_lag();
    for (unsigned order = 1; order <= SUBBAND_MAX_ORDER; ++order) {
        test_difference_is_a_smoother(order);
    }
    return 0;
}
