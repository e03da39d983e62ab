// Each fast Kalman recursion equals the paper's equations in dense matrices.
#include "check.h"
#include "classic/ar_fit.h"
#include "classic/band_filter.h"
#include "classic/thesis_filter.h"
#include "classic/tuned_filter.h"
#include "dense.h"

#include <math.h>
#include <string.h>

enum {
    STEPS = 120,
    FRAME_STEPS = 40,
};

// On signals of about unit variance.
static const double double_tolerance = 1e-9;
static const double float_tolerance = 1e-5; // where samples or the tuning metrics are floats

static void check_same_filter(const ArKalman* fast, const DenseKalman* dense, double tolerance) {
    for (size_t i = 0; i < dense->state.rows; ++i) {
        CHECK_NEAR(fast->state[i], dense->state.at[i][0], tolerance);
        for (size_t j = 0; j < dense->state.rows; ++j) {
            CHECK_NEAR(fast->covariance[i * fast->stride + j], dense->covariance.at[i][j],
                       double_tolerance);
        }
    }
}

// Roy and Paliwal (7) to (11), Wu and Chen (5) to (14), Doblinger (9) to (13). The storage is on
// the heap, so that a sanitizer sees its ends.
static void test_kalman(KernelLevel level, unsigned order, size_t size, unsigned noise_order) {
    Random random = {size};
    double* storage = malloc(AR_KALMAN_STORAGE(size + noise_order) * sizeof *storage);
    CHECK(storage != NULL);
    ArKalman fast;
    ar_kalman_start(&fast, level, storage, size, noise_order);
    DenseKalman dense = dense_kalman_new(size, noise_order);
    for (size_t n = 0; n < STEPS; ++n) {
        if (n % FRAME_STEPS == 0) {
            fast.speech = random_model(order, &random);
            fast.noise = random_model(noise_order, &random);
            fast.white_variance = noise_order > 0 ? 0 : 0.5;
            dense_kalman_model(&dense, &fast.speech, &fast.noise, fast.white_variance);
        }
        const double sample = random_normal(&random);
        const double innovation = sample - dense_kalman_predict(&dense);
        dense_kalman_correct(&dense, innovation);
        CHECK_NEAR(ar_kalman_step(&fast, sample), innovation, double_tolerance);
        check_same_filter(&fast, &dense, double_tolerance);
    }
    free(storage);
}

static double printed_gain(KalmGainTuning tuning, double carried, double driving, double noise) {
    const double total = carried + driving + noise;
    const double plain = (carried + driving) / total; // (21)
    switch (tuning) {
    case KALM_GAIN_TUNING_BOTH:
        return noise >= carried + driving ? carried / total : plain * plain; // (40), (41)
    case KALM_GAIN_TUNING_ROBUSTNESS:
        return plain * (1 - driving / (carried + driving)); // (32)
    case KALM_GAIN_TUNING_SENSITIVITY:
        return fmax(plain - noise / total, 0); // (33)
    default:
        return plain;
    }
}

static void test_tuning(KalmGainTuning tuning) {
    Random random = {7};
    const unsigned order = 20;
    double storage[AR_KALMAN_STORAGE(20)];
    ArKalman fast;
    ar_kalman_start(&fast, kernel_level_best(), storage, order, 0);
    DenseKalman dense = dense_kalman_new(order, 0);
    size_t speech_count = 0;
    for (size_t n = 0; n < STEPS; ++n) {
        if (n % FRAME_STEPS == 0) {
            fast.speech = random_model(order, &random);
            fast.white_variance = n == FRAME_STEPS ? 20 : 0.1;
            dense_kalman_model(&dense, &fast.speech, NULL, fast.white_variance);
        }
        const double sample = random_normal(&random);
        const double carried = matrix_sandwich(dense.transition, dense.covariance).at[0][0]; // (19)
        const double gain =
            printed_gain(tuning, carried, fast.speech.drive_variance, fast.white_variance);
        const double innovation = sample - dense_kalman_predict(&dense);
        dense_kalman_correct(&dense, innovation * gain / dense.gain.at[0][0]);
        const TunedGain tuned = tuned_kalman_step(&fast, tuning, sample);
        CHECK_NEAR(tuned.gain, gain, float_tolerance);
        check_same_filter(&fast, &dense, float_tolerance);
        speech_count += tuned.is_speech;
    }
    CHECK(speech_count == STEPS - FRAME_STEPS);
}

// Wu and Chen (36) and (42), above the floor that Kalm adds.
static void test_variance_recursion(KalmSubbandNoise kind, unsigned order) {
    Random random = {3};
    const BandSettings settings = {.noise_kind = kind, .order = order, .beta = 0.95};
    const KalmArModel noise = random_model(band_filter_noise_order(&settings), &random);
    BandFilter fast;
    band_filter_start(&fast, kernel_level_best(), &settings);
    band_filter_set_noise(&fast, &noise, noise.drive_variance);
    fast.kalman.speech.drive_variance = 1;
    DenseKalman dense = dense_kalman_new(order > 0 ? order : 1, noise.order);
    for (size_t n = 0; n < STEPS; ++n) {
        const KalmArModel speech = fast.kalman.speech;
        dense_kalman_model(&dense, &speech, &noise, noise.order > 0 ? 0 : noise.drive_variance);
        const Matrix both = matrix_product(dense.sensor, dense.transition); // [aᵀ bᵀ]
        const double carried = matrix_product(matrix_product(both, dense.covariance),
                                              matrix_transposed(dense.transition))
                                   .at[0][0];
        const float sample = (float)(3 * random_normal(&random));
        const double xi = sample - dense_kalman_predict(&dense);
        dense_kalman_correct(&dense, xi);
        CHECK_NEAR(band_filter_step(&fast, sample), dense.state.at[0][0], float_tolerance);
        CHECK_NEAR(fast.kalman.speech.drive_variance,
                   0.95 * speech.drive_variance + 0.05 * (dense.gain.at[0][0] * xi * xi - carried),
                   double_tolerance);
    }
}

static Matrix coefficient_row(const KalmArModel* model) {
    Matrix row = matrix_zero(1, model->order);
    memcpy(row.at[0], model->coefficients, model->order * sizeof(double));
    return row;
}

// Wu and Chen (15) to (20), (43), (46) and (48).
static void test_measurement_difference(unsigned order) {
    Random random = {5};
    const BandSettings settings = {KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE, order, 0.95, 0.9};
    const KalmArModel noise = random_model(order, &random);
    const double noise_variance = 1.5;
    BandFilter fast;
    band_filter_start(&fast, kernel_level_best(), &settings);
    band_filter_set_noise(&fast, &noise, noise_variance);
    fast.kalman.speech.drive_variance = 1;
    const Matrix g = matrix_unit_column(order, 0);
    Matrix x = matrix_zero(order, 1);
    Matrix past = x;
    Matrix p = matrix_zero(order, order);
    for (size_t n = 0; n < STEPS; ++n) {
        const KalmArModel speech = fast.kalman.speech;
        const double q = speech.drive_variance;
        const double e = q + noise.drive_variance;
        const Matrix a = coefficient_row(&speech);
        const Matrix h = matrix_sum(a, -1, coefficient_row(&noise));
        const float sample = (float)(3 * random_normal(&random));
        const double difference = sample - matrix_product(coefficient_row(&noise), past).at[0][0];
        const double xi = sample - matrix_product(a, x).at[0][0];

        const Matrix k = matrix_scaled(matrix_product(p, matrix_transposed(h)),
                                       1 / (matrix_sandwich(h, p).at[0][0] + e));
        const Matrix smoothed = matrix_sum(x, difference - matrix_product(h, x).at[0][0], k);
        p = matrix_product(matrix_sum(matrix_identity(order), -1, matrix_product(k, h)), p);
        Matrix f = matrix_zero(order, order);
        matrix_place_companion(&f, &speech, 0, order);
        f = matrix_sum(f, -q / e, matrix_product(g, h));
        x = matrix_sum(matrix_product(f, smoothed), q / e * difference, g);
        p = matrix_sum(matrix_sandwich(f, p), q * (1 - q / e),
                       matrix_product(g, matrix_transposed(g)));
        const double epsilon = x.at[0][0] - matrix_product(a, smoothed).at[0][0];

        CHECK_NEAR(band_filter_step(&fast, sample), smoothed.at[0][0], float_tolerance);
        CHECK_NEAR(fast.kalman.speech.drive_variance,
                   0.95 * q + 0.05 * (0.9 * epsilon * epsilon + 0.1 * (xi * xi - noise_variance)),
                   double_tolerance);
        memmove(past.at + 1, past.at, order * sizeof *past.at);
        past.at[0][0] = sample;
    }
}

// The thesis's (2.67) to (2.76), on a whole frame at once.
static void filter_frame(const ThesisSettings* settings, float* frame) {
    const size_t length = settings->frame_length;
    for (unsigned pass = 0; pass < settings->pass_count; ++pass) {
        const double noise = thesis_noise_variance(frame, length, settings->derivative);
        const KalmArModel speech =
            settings->compensate ? thesis_speech_model(settings, frame, noise)
                                 : ar_fit_frame(settings->level, frame, length, settings->order);
        DenseKalman dense = dense_kalman_new(settings->order, 0);
        dense_kalman_model(&dense, &speech, NULL, noise);
        for (size_t n = 0; n < length; ++n) {
            dense_kalman_correct(&dense, frame[n] - dense_kalman_predict(&dense));
            frame[n] = (float)dense.state.at[0][0];
        }
    }
}

static void test_thesis_passes(size_t length, unsigned pass_count) {
    Random random = {9};
    const ThesisSettings settings = {kernel_level_best(), length,         8, 3,
                                     pass_count,          pass_count == 1};
    const size_t delay = thesis_filter_delay(length);
    const size_t count = 2 * length + delay;
    float* signal = signal_new(count);
    float* output = signal_new(count);
    add_ar_process(signal, count, &(KalmArModel){2, {1.6, -0.9}, 0.05}, &random);
    signal_add_white_noise(signal, count, 0.3, &random);
    ThesisFilter fast;
    thesis_filter_start(&fast, &settings);
    for (size_t n = 0; n < count; ++n) {
        output[n] = thesis_filter_step(&fast, signal[n]);
    }
    filter_frame(&settings, signal);
    filter_frame(&settings, signal + length);
    for (size_t n = 0; n < count; ++n) {
        CHECK_NEAR(output[n], n < delay ? 0 : signal[n - delay], float_tolerance);
    }
    free(signal);
    free(output);
}

int main(void) {
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            test_kalman(level, 0, 1, 0);
            test_kalman(level, 1, 1, 1);
            test_kalman(level, 4, 4, 4);
            test_kalman(level, 9, 9, 0);
            test_kalman(level, 20, 20, 0);
            test_kalman(level, 4, 31, 1);
            test_kalman(level, 10, 31, 3);
        }
    }
    for (KalmGainTuning tuning = 0; tuning <= KALM_GAIN_TUNING_SENSITIVITY; ++tuning) {
        test_tuning(tuning);
    }
    for (unsigned order = 0; order <= SUBBAND_MAX_ORDER; ++order) {
        test_variance_recursion(KALM_SUBBAND_NOISE_WHITE, order);
        test_variance_recursion(KALM_SUBBAND_NOISE_STATE_AUGMENTATION, order);
        test_measurement_difference(order > 0 ? order : 1);
    }
    test_thesis_passes(THESIS_MAX_FRAME, 1);
    test_thesis_passes(thesis_frame_length(11025), 3);
    test_thesis_passes(thesis_frame_length(8000), THESIS_MAX_PASSES);
    return 0;
}
