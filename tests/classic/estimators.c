// The methods' estimators follow their papers, and find known models.
#include "check.h"
#include "classic/band_choice.h"
#include "classic/band_filter.h"
#include "classic/lattice.h"
#include "classic/noise_model.h"
#include "classic/thesis_filter.h"
#include "dense.h"

#include <math.h>

enum {
    COUNT = 40000,
};

static const KalmArModel resonance = {2, {1.2, -0.7}, 0.01};

static float* new_process(const KalmArModel* model) {
    Random random = {1};
    float* signal = signal_new(COUNT);
    add_ar_process(signal, COUNT, model, &random);
    return signal;
}

static void check_model(const KalmArModel* found, const KalmArModel* wanted, double tolerance) {
    for (unsigned i = 0; i < found->order; ++i) {
        CHECK_NEAR(found->coefficients[i], wanted->coefficients[i], tolerance);
    }
}

// Roy and Paliwal (37) to (39), in a noise that rises by 20 dB and falls again.
static void test_printed_tracker(NoiseModel* model) {
    Random random = {1};
    const double xi = pow(10, 1.5);
    noise_model_reset(model);
    for (size_t frame = 0; frame < 60; ++frame) {
        float before[NOISE_BINS];
        memcpy(before, model->printed.noise, sizeof before);
        for (size_t n = 0; n < (frame == 0 ? NOISE_FRAME : NOISE_HOP); ++n) {
            noise_model_push(model,
                             (float)((frame / 20 == 1 ? 0.1 : 0.01) * random_normal(&random)));
        }
        CHECK(model->frame_is_new);
        for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
            const double power = model->power[bin];
            const double presence =
                fmin(1 / (1 + (1 + xi) * exp(-power / before[bin] * xi / (1 + xi))), 0.99);
            const double seen =
                presence < 0.5 ? power : (1 - presence) * power + presence * before[bin];
            const double expected = frame == 0 ? power : 0.9 * before[bin] + 0.1 * seen;
            if (fabs(presence - 0.5) > 1e-3) {
                CHECK_NEAR(model->printed.noise[bin] / expected, 1, 1e-4);
            }
        }
    }
}

// The trackers take the largest peaks for speech, so they read a little low.
static void test_noise_model(NoiseModel* model) {
    float* noise = new_process(&resonance);
    noise_model_reset(model);
    for (size_t n = 0; n < COUNT + 4000; ++n) {
        noise_model_push(model, n < 2000 || n >= COUNT ? 0 : noise[n]); // silence changes nothing
        if (n == COUNT - 1) {
            CHECK_RANGE(signal_rms_db(noise_model_waveform(model), NOISE_FRAME) -
                            signal_rms_db(noise, COUNT),
                        -1.5, 0.5);
        }
    }
    const KalmArModel found = noise_model_fit(model, model->steady.noise, 1, 2);
    check_model(&found, &resonance, 0.05);
    CHECK_RANGE(found.drive_variance / resonance.drive_variance, 0.7, 1.1);
    free(noise);
}

// Its last reflection is the last coefficient of the exponentially weighted least-squares fit.
static void test_lattice(unsigned order) {
    const double forgetting = 0.995;
    float* signal = new_process(&resonance);
    Lattice lattice;
    lattice_start(&lattice, order, forgetting);
    Matrix moments = matrix_zero(order, order);
    Matrix cross = matrix_zero(order, 1);
    Matrix past = cross;
    for (size_t n = 0; n < 1000; ++n) {
        lattice_push(&lattice, signal[n]);
        moments = matrix_sum(matrix_product(past, matrix_transposed(past)), forgetting, moments);
        cross = matrix_sum(matrix_scaled(past, signal[n]), forgetting, cross);
        memmove(past.at + 1, past.at, order * sizeof *past.at);
        past.at[0][0] = signal[n];
    }
    const Matrix fit = matrix_product(matrix_inverse(moments), cross);
    CHECK_NEAR(lattice.stages[order - 1].forward_reflection, fit.at[order - 1][0], 1e-6);
    KalmArModel found;
    lattice_model(&lattice, &found);
    for (unsigned i = 0; i < order; ++i) {
        CHECK_NEAR(found.coefficients[i], fit.at[i][0], 0.03);
    }
    free(signal);
}

static void test_lms(void) {
    const KalmArModel wanted = {1, {-0.8}, 0.72};
    float* signal = new_process(&wanted);
    BandFilter filter;
    band_filter_start(&filter, kernel_level_best(), &(BandSettings){.order = 1, .beta = 0.95});
    band_filter_set_noise(&filter, &(KalmArModel){.drive_variance = 0.01}, 0.01);
    double coefficient = 0;
    double drive = 0;
    for (size_t n = 0; n < COUNT; ++n) {
        band_filter_step(&filter, signal[n]);
        coefficient += filter.kalman.speech.coefficients[0] / COUNT;
        drive += filter.kalman.speech.drive_variance / COUNT;
    }
    CHECK_NEAR(coefficient, wanted.coefficients[0], 0.04);
    CHECK_NEAR(drive, wanted.drive_variance, 0.04);
    free(signal);
}

// (2.58) scales white noise by the template's energy over its squared length, and ignores a trend.
static void test_thesis_noise_variance(void) {
    const double scales[] = {1, 2.0 / 4, 6.0 / 9, 20.0 / 16, 70.0 / 25};
    float* signal = new_process(&(KalmArModel){.drive_variance = 1});
    for (unsigned derivative = 0; derivative <= THESIS_MAX_DERIVATIVE; ++derivative) {
        CHECK_NEAR(thesis_noise_variance(signal, COUNT, derivative) / scales[derivative], 1, 0.03);
        for (size_t n = 0; n < COUNT; ++n) {
            signal[n] += 0.01F * (float)n;
        }
    }
    free(signal);
}

// (2.61) to (2.64).
static void test_thesis_speech_model(void) {
    enum {
        LENGTH = THESIS_MAX_FRAME,
        ORDER = 4
    };
    const double noise_variance = 0.02;
    float* signal = new_process(&resonance);
    double smoothed[LENGTH] = {0};
    double sums[ORDER + 1] = {-noise_variance};
    for (size_t n = 0; n < LENGTH; ++n) {
        for (size_t i = n < 2 ? 0 : n - 2; i <= n + 2 && i < LENGTH; ++i) {
            smoothed[n] += signal[i] / 5.0;
        }
        for (size_t lag = 0; lag <= ORDER && lag <= n; ++lag) {
            sums[lag] += smoothed[n] * smoothed[n - lag];
        }
    }
    Matrix toeplitz = matrix_zero(ORDER, ORDER);
    Matrix cross = matrix_zero(ORDER, 1);
    for (int i = 0; i < ORDER; ++i) {
        cross.at[i][0] = sums[i + 1];
        for (int j = 0; j < ORDER; ++j) {
            toeplitz.at[i][j] = sums[abs(i - j)];
        }
    }
    const Matrix fit = matrix_product(matrix_inverse(toeplitz), cross);
    const ThesisSettings settings = {
        .level = kernel_level_best(), .frame_length = LENGTH, .order = ORDER};
    const KalmArModel found = thesis_speech_model(&settings, signal, noise_variance);
    for (size_t i = 0; i < ORDER; ++i) {
        CHECK_NEAR(found.coefficients[i], fit.at[i][0], 1e-3);
    }
    free(signal);
}

// Speech fills the lowest bands, over flat noise. The band beside it stays with the speech.
static void test_band_choice(void) {
    for (size_t speech_bands = 0; speech_bands < 12; ++speech_bands) {
        float power[PACKET_BANDS];
        for (size_t band = 0; band < PACKET_BANDS; ++band) {
            power[band] = (band < speech_bands ? 10.0F : 1.0F) + 0.01F * (float)(band % 3);
        }
        CHECK(band_choice_high_count(power) == PACKET_BANDS - 1 - speech_bands);
    }
}

int main(void) {
    static NoiseModel model;
    CHECK(noise_model_init(&model, kernel_level_best()));
    test_printed_tracker(&model);
    test_noise_model(&model);
    noise_model_release(&model);
    test_lattice(2);
    test_lattice(6);
    test_lms();
    test_thesis_noise_variance();
    test_thesis_speech_model();
    test_band_choice();
    return 0;
}
