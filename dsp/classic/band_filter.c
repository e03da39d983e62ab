#include "band_filter.h"

#include "constants.h"

#include <string.h>

// The paper gives no step size.
static const double lms_step = 0.05;

static size_t state_size(const BandSettings* settings) {
    return settings->order > 0 ? settings->order : 1;
}

unsigned band_filter_noise_order(const BandSettings* settings) {
    return settings->noise_kind == KALM_SUBBAND_NOISE_WHITE ? 0 : (unsigned)state_size(settings);
}

void band_filter_start(BandFilter* filter, KernelLevel level, const BandSettings* settings) {
    *filter = (BandFilter){.settings = *settings, .difference.size = state_size(settings)};
    ar_kalman_start(&filter->kalman, level, filter->storage, state_size(settings),
                    band_filter_noise_order(settings));
    filter->kalman.speech.order = settings->order;
}

void band_filter_set_noise(BandFilter* filter, const KalmArModel* noise, double variance) {
    filter->noise_variance = variance;
    filter->kalman.noise = *noise;
    filter->kalman.white_variance = noise->order == 0 ? variance : 0;
}

// (31). At order 1 the norm is a single sample, which is often near 0, so the recent power is
// added to it.
static void adapt_coefficients(BandFilter* filter) {
    KalmArModel* speech = &filter->kalman.speech;
    const float* past = filter->inputs + 1;
    double error = filter->inputs[0];
    filter->power += (1 - filter->settings.beta) * (error * error - filter->power);
    double norm = filter->power + LEAST_VARIANCE;
    for (size_t i = 0; i < speech->order; ++i) {
        error -= speech->coefficients[i] * past[i];
        norm += (double)past[i] * past[i];
    }
    for (size_t i = 0; i < speech->order; ++i) {
        speech->coefficients[i] += lms_step * error / norm * past[i];
    }
}

float band_filter_step(BandFilter* filter, float sample) {
    const BandSettings* settings = &filter->settings;
    ArKalman* kalman = &filter->kalman;
    memmove(filter->inputs + 1, filter->inputs, SUBBAND_MAX_ORDER * sizeof sample);
    filter->inputs[0] = sample;

    double estimate = 0;
    double drive = 0;
    if (settings->noise_kind == KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE) {
        estimate = difference_filter_step(&filter->difference, &kalman->speech, &kalman->noise,
                                          filter->inputs);
        const double xi = filter->difference.prediction_error;
        const double epsilon = filter->difference.filtered_error;
        drive = settings->alpha * epsilon * epsilon + // (48)
                (1 - settings->alpha) * (xi * xi - filter->noise_variance);
    } else {
        drive = ar_kalman_implied_drive(kalman, ar_kalman_step(kalman, sample)); // (36), (42)
        estimate = kalman->state[0];
    }
    ar_kalman_follow_drive(kalman, drive, settings->beta);
    adapt_coefficients(filter);
    return (float)estimate;
}
