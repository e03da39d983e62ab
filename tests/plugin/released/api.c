// The C interface as released. A changed value or signature fails to compile, and a function that
// the shared library no longer exports fails to link. Lines may be added here, never changed.
#include "check.h"

#include <assert.h>
#include <kalm.h>
#include <stdalign.h>

#define VALUE(name, value) static_assert((name) == (value), #name " was released as " #value)

// NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in parentheses
#define FUNCTION(name, type) check_linked((void (*)(void)) _Generic(&(name), type : (name)))

VALUE(KALM_MIN_RATE_HZ, 8000);
VALUE(KALM_MAX_RATE_HZ, 192000);
VALUE(KALM_MAX_CHANNELS, 2);
VALUE(KALM_MAX_PROFILE_BYTES, 16384);
VALUE(KALM_MAX_AR_ORDER, 32);
VALUE(KALM_MAX_HORIZON_SAMPLES, 128);

VALUE(KALM_OK, 0);
VALUE(KALM_ERROR_RATE, 1);
VALUE(KALM_ERROR_CHANNELS, 2);
VALUE(KALM_ERROR_MEMORY, 3);
VALUE(KALM_ERROR_PROFILE_DAMAGED, 4);
VALUE(KALM_ERROR_PROFILE_NEWER, 5);
VALUE(KALM_ERROR_MODEL, 6);
VALUE(KALM_ERROR_MODELS_ALIKE, 7);

VALUE(KALM_REDUCTION_DB, 0);
VALUE(KALM_TUNING_PERCENT, 1);
VALUE(KALM_LOW_LATENCY, 2);
VALUE(KALM_LISTEN, 3);
VALUE(KALM_ENABLED, 4);
VALUE(KALM_NOISE_TYPE, 5);
VALUE(KALM_ESTIMATOR, 6);
VALUE(KALM_LEARN, 7);
VALUE(KALM_HOLD_PROFILE, 8);
VALUE(KALM_CLEAR_PROFILE, 9);

VALUE(KALM_NOISE_ANY, 0);
VALUE(KALM_NOISE_HISS, 1);
VALUE(KALM_NOISE_FAN, 2);
VALUE(KALM_NOISE_HUM, 3);
VALUE(KALM_NOISE_CAR, 4);
VALUE(KALM_NOISE_STREET, 5);
VALUE(KALM_NOISE_TRAIN, 6);
VALUE(KALM_NOISE_BABBLE, 7);
VALUE(KALM_NOISE_FACTORY, 8);
VALUE(KALM_NOISE_COCKPIT, 9);
VALUE(KALM_NOISE_KEYBOARD, 10);
VALUE(KALM_NOISE_HOUSEHOLD, 11);

VALUE(KALM_ESTIMATOR_STATISTICAL, 0);
VALUE(KALM_ESTIMATOR_LEARNED, 1);
VALUE(KALM_ESTIMATOR_LOOK_AHEAD, 2);

VALUE(KALM_METER_SPEECH_PERCENT, 0);
VALUE(KALM_METER_NOISE_DBFS, 1);
VALUE(KALM_METER_REDUCTION_DB, 2);
VALUE(KALM_METER_HAS_PROFILE, 3);

VALUE(KALM_METHOD_ROY_PALIWAL, 0);
VALUE(KALM_METHOD_SUBBAND, 1);
VALUE(KALM_METHOD_NON_ITERATIVE, 2);
VALUE(KALM_METHOD_ITERATIVE, 3);
VALUE(KALM_METHOD_SUBBAND_ITERATIVE, 4);
VALUE(KALM_METHOD_SMOOTHER, 5);
VALUE(KALM_METHOD_FIR, 6);

VALUE(KALM_CLASSIC_METHOD, 0);
VALUE(KALM_CLASSIC_REDUCTION_DB, 1);
VALUE(KALM_CLASSIC_LISTEN, 2);
VALUE(KALM_CLASSIC_ENABLED, 3);
VALUE(KALM_CLASSIC_RP_TUNING, 4);
VALUE(KALM_CLASSIC_RP_SPEECH_ORDER, 5);
VALUE(KALM_CLASSIC_RP_WHITENING_ORDER, 6);
VALUE(KALM_CLASSIC_RP_RECTIFY_NOISE, 7);
VALUE(KALM_CLASSIC_SUBBAND_BANDS, 8);
VALUE(KALM_CLASSIC_SUBBAND_ORDER, 9);
VALUE(KALM_CLASSIC_SUBBAND_NOISE, 10);
VALUE(KALM_CLASSIC_SUBBAND_BETA_PERCENT, 11);
VALUE(KALM_CLASSIC_SUBBAND_ALPHA_PERCENT, 12);
VALUE(KALM_CLASSIC_THESIS_ORDER, 13);
VALUE(KALM_CLASSIC_THESIS_DERIVATIVE, 14);
VALUE(KALM_CLASSIC_THESIS_PASSES, 15);
VALUE(KALM_CLASSIC_THESIS_SUBBAND_PASSES, 16);
VALUE(KALM_CLASSIC_SMOOTHER_ESTIMATOR, 17);
VALUE(KALM_CLASSIC_SMOOTHER_SPEECH_ORDER, 18);
VALUE(KALM_CLASSIC_SMOOTHER_NOISE_ORDER, 19);
VALUE(KALM_CLASSIC_SMOOTHER_LAG_SAMPLES, 20);
VALUE(KALM_CLASSIC_SMOOTHER_BLOCK_SAMPLES, 21);
VALUE(KALM_CLASSIC_FIR_HORIZON_SAMPLES, 22);
VALUE(KALM_CLASSIC_FIR_SPEECH_ORDER, 23);
VALUE(KALM_CLASSIC_FIR_NOISE_ORDER, 24);
VALUE(KALM_CLASSIC_FIR_SPEECH_DRIVE_DB, 25);
VALUE(KALM_CLASSIC_FIR_NOISE_DRIVE_DB, 26);
VALUE(KALM_CLASSIC_FIR_ESTIMATE_DRIVES, 27);

VALUE(KALM_GAIN_TUNING_BOTH, 0);
VALUE(KALM_GAIN_TUNING_NONE, 1);
VALUE(KALM_GAIN_TUNING_ROBUSTNESS, 2);
VALUE(KALM_GAIN_TUNING_SENSITIVITY, 3);

VALUE(KALM_SUBBAND_NOISE_WHITE, 0);
VALUE(KALM_SUBBAND_NOISE_STATE_AUGMENTATION, 1);
VALUE(KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE, 2);

VALUE(KALM_SMOOTHER_LEVINSON, 0);
VALUE(KALM_SMOOTHER_LATTICE, 1);

VALUE(offsetof(KalmArModel, order), 0);
VALUE(offsetof(KalmArModel, coefficients), alignof(KalmArModel));
VALUE(offsetof(KalmArModel, drive_variance), alignof(KalmArModel) + 32 * sizeof(double));
VALUE(sizeof(KalmArModel), alignof(KalmArModel) + 33 * sizeof(double));

static void check_linked(void (*volatile function)(void)) {
    CHECK(function != NULL);
}

int main(void) {
    FUNCTION(kalm_status_message, const char* (*)(KalmStatus));
    FUNCTION(kalm_new, KalmStatus(*)(double, unsigned, Kalm**));
    FUNCTION(kalm_free, void (*)(Kalm*));
    FUNCTION(kalm_reset, void (*)(Kalm*));
    FUNCTION(kalm_set, void (*)(Kalm*, KalmControl, float));
    FUNCTION(kalm_get, float (*)(const Kalm*, KalmControl));
    FUNCTION(kalm_process, void (*)(Kalm*, const float* const*, float* const*, size_t));
    FUNCTION(kalm_latency_frames, uint32_t(*)(const Kalm*));
    FUNCTION(kalm_meter, float (*)(const Kalm*, KalmMeter));
    FUNCTION(kalm_save_profile, size_t(*)(Kalm*, uint8_t*));
    FUNCTION(kalm_load_profile, KalmStatus(*)(Kalm*, const uint8_t*, size_t));
    FUNCTION(kalm_classic_new, KalmStatus(*)(double, KalmClassic**));
    FUNCTION(kalm_classic_free, void (*)(KalmClassic*));
    FUNCTION(kalm_classic_reset, void (*)(KalmClassic*));
    FUNCTION(kalm_classic_set, void (*)(KalmClassic*, KalmClassicControl, float));
    FUNCTION(kalm_classic_get, float (*)(const KalmClassic*, KalmClassicControl));
    FUNCTION(kalm_classic_process, void (*)(KalmClassic*, const float*, float*, size_t));
    FUNCTION(kalm_classic_latency_frames, uint32_t(*)(const KalmClassic*));
    FUNCTION(kalm_separator_new, KalmStatus(*)(const KalmArModel*, const KalmArModel*, double,
                                               unsigned, KalmSeparator**));
    FUNCTION(kalm_separator_free, void (*)(KalmSeparator*));
    FUNCTION(kalm_separator_reset, void (*)(KalmSeparator*));
    FUNCTION(kalm_separator_process,
             void (*)(KalmSeparator*, const float*, float*, float*, size_t));
    return 0;
}
