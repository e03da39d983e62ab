// What kalm.h promises about errors, controls and reset.
#include "fixtures.h"

#include <string.h>

enum {
    RATE_HZ = 8000,
    FRAME_COUNT = 4000,
};

static void check_refused(double rate_hz, unsigned channel_count, KalmStatus status,
                          const char* cause) {
    Kalm* kalm = (Kalm*)&rate_hz;
    CHECK(kalm_new(rate_hz, channel_count, &kalm) == status);
    CHECK(kalm == NULL);
    CHECK(strstr(kalm_status_message(status), cause) != NULL);
    kalm_free(kalm);
}

static void test_errors(void) {
    const double rates_hz[] = {-48000.0, 0.0, 7999.9, 192000.1, INFINITY, NAN};
    for (size_t i = 0; i < COUNT_OF(rates_hz); ++i) {
        check_refused(rates_hz[i], 1, KALM_ERROR_RATE, "rate");
    }
    check_refused(48000.0, 0, KALM_ERROR_CHANNELS, "channel");
    check_refused(48000.0, 3, KALM_ERROR_CHANNELS, "channel");
    CHECK(strstr(kalm_status_message((KalmStatus)99), "unknown") != NULL);
}

static void test_clamping(Kalm* kalm) {
    static const struct {
        KalmControl control;
        float given;
        float kept;
    } cases[] = {
        {KALM_REDUCTION_DB, INFINITY, 60.0F},
        {KALM_REDUCTION_DB, -INFINITY, 0.0F},
        {KALM_REDUCTION_DB, 12.5F, 12.5F},
        {KALM_REDUCTION_DB, NAN, 12.5F},
        {KALM_TUNING_PERCENT, -1.0F, 0.0F},
        {KALM_TUNING_PERCENT, 101.0F, 100.0F},
        {KALM_LISTEN, 0.01F, 1.0F},
        {KALM_LISTEN, -1.0F, 0.0F},
        {KALM_LOW_LATENCY, 7.0F, 1.0F},
        {KALM_NOISE_TYPE, 2.4F, KALM_NOISE_FAN},
        {KALM_NOISE_TYPE, 2.6F, KALM_NOISE_HUM},
        {KALM_NOISE_TYPE, 1e30F, KALM_NOISE_HOUSEHOLD},
        {KALM_ESTIMATOR, -3.0F, KALM_ESTIMATOR_STATISTICAL},
        {KALM_ESTIMATOR, 3.0F, KALM_ESTIMATOR_LOOK_AHEAD},
        {KALM_DEREVERB_PERCENT, 101.0F, 100.0F},
        {KALM_BLEED, 0.5F, 1.0F},
        {KALM_KEEP_MUSIC, 2.0F, 1.0F},
        {(KalmControl)99, 1.0F, 0.0F},
        {(KalmControl)-1, 1.0F, 0.0F},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        kalm_set(kalm, cases[i].control, cases[i].given);
        CHECK_NEAR(kalm_get(kalm, cases[i].control), cases[i].kept, 0.0);
    }
    CHECK(kalm_meter(kalm, (KalmMeter)99) == 0.0F);
}

static float* output_after_reset(Kalm* kalm) {
    Random random = {1};
    float* signal = noise_then_vowel(FRAME_COUNT, RATE_HZ, &random);
    kalm_reset(kalm);
    process_mono(kalm, signal, 0);
    process_mono(kalm, signal, FRAME_COUNT);
    return signal;
}

static void test_reset_forgets_audio(Kalm* kalm, KalmEstimator estimator) {
    kalm_set(kalm, KALM_ESTIMATOR, (float)estimator);
    float* first = output_after_reset(kalm);
    float* second = output_after_reset(kalm);
    CHECK(kalm_get(kalm, KALM_ESTIMATOR) == (float)estimator);
    CHECK_RANGE(signal_rms_db(first, FRAME_COUNT), -60.0, 0.0);
    for (size_t i = 0; i < FRAME_COUNT; ++i) {
        CHECK_NEAR(second[i], first[i], 0.0);
    }
    free(first);
    free(second);
}

int main(void) {
    test_errors();
    Kalm* kalm = NULL;
    CHECK(kalm_new(RATE_HZ, 1, &kalm) == KALM_OK);
    test_reset_forgets_audio(kalm, KALM_ESTIMATOR_STATISTICAL);
    test_reset_forgets_audio(kalm, KALM_ESTIMATOR_LEARNED);
    test_reset_forgets_audio(kalm, KALM_ESTIMATOR_LOOK_AHEAD);
    test_clamping(kalm);
    kalm_free(kalm);
    return 0;
}
