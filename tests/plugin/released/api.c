// The C interface as released. A changed value or signature fails to compile, and a function that
// the shared library no longer exports fails to link. Lines may be added here, never changed.
#include "check.h"

#include <assert.h>
#include <kalm.h>

#define VALUE(name, value) static_assert((name) == (value), #name " was released as " #value)

// NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in parentheses
#define FUNCTION(name, type) check_linked((void (*)(void)) _Generic(&(name), type : (name)))

VALUE(KALM_MIN_RATE_HZ, 8000);
VALUE(KALM_MAX_RATE_HZ, 192000);
VALUE(KALM_MAX_CHANNELS, 2);
VALUE(KALM_MAX_PROFILE_BYTES, 16384);

VALUE(KALM_OK, 0);
VALUE(KALM_ERROR_RATE, 1);
VALUE(KALM_ERROR_CHANNELS, 2);
VALUE(KALM_ERROR_MEMORY, 3);
VALUE(KALM_ERROR_PROFILE_DAMAGED, 4);
VALUE(KALM_ERROR_PROFILE_NEWER, 5);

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

VALUE(KALM_METER_SPEECH_PERCENT, 0);
VALUE(KALM_METER_NOISE_DBFS, 1);
VALUE(KALM_METER_REDUCTION_DB, 2);
VALUE(KALM_METER_HAS_PROFILE, 3);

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
    return 0;
}
