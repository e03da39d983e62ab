#include "controls.h"

#include <math.h>

typedef enum {
    CONTINUOUS,
    WHOLE,
    POWER_OF_TWO,
    SWITCH,
} Scale;

typedef struct {
    Scale scale;
    float minimum;
    float initial;
    float maximum;
} Range;

static const Range ranges[CLASSIC_CONTROL_COUNT] = {
    [KALM_CLASSIC_METHOD] = {WHOLE, 0, KALM_METHOD_ROY_PALIWAL, KALM_METHOD_FIR},
    [KALM_CLASSIC_REDUCTION_DB] = {CONTINUOUS, 0, 30, 40},
    [KALM_CLASSIC_LISTEN] = {SWITCH, 0, 0, 1},
    [KALM_CLASSIC_ENABLED] = {SWITCH, 0, 1, 1},

    [KALM_CLASSIC_RP_TUNING] = {WHOLE, 0, KALM_GAIN_TUNING_BOTH, KALM_GAIN_TUNING_SENSITIVITY},
    [KALM_CLASSIC_RP_SPEECH_ORDER] = {WHOLE, 8, 20, KALM_MAX_AR_ORDER},
    [KALM_CLASSIC_RP_WHITENING_ORDER] = {WHOLE, 0, 20, RP_MAX_WHITENING_ORDER},
    [KALM_CLASSIC_RP_RECTIFY_NOISE] = {SWITCH, 0, 1, 1},

    [KALM_CLASSIC_SUBBAND_BANDS] = {POWER_OF_TWO, 1, 4, SUBBAND_MAX_BANDS},
    [KALM_CLASSIC_SUBBAND_ORDER] = {WHOLE, 0, 1, SUBBAND_MAX_ORDER},
    [KALM_CLASSIC_SUBBAND_NOISE] = {WHOLE, 0, KALM_SUBBAND_NOISE_WHITE,
                                    KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE},
    [KALM_CLASSIC_SUBBAND_BETA_PERCENT] = {CONTINUOUS, 83, 95, 99},
    [KALM_CLASSIC_SUBBAND_ALPHA_PERCENT] = {CONTINUOUS, 60, 90, 100},

    [KALM_CLASSIC_THESIS_ORDER] = {WHOLE, 4, 8, THESIS_MAX_ORDER},
    [KALM_CLASSIC_THESIS_DERIVATIVE] = {WHOLE, 0, 3, THESIS_MAX_DERIVATIVE},
    [KALM_CLASSIC_THESIS_PASSES] = {WHOLE, 1, 3, THESIS_MAX_PASSES},
    [KALM_CLASSIC_THESIS_SUBBAND_PASSES] = {WHOLE, 1, 2, THESIS_MAX_PASSES},

    [KALM_CLASSIC_SMOOTHER_ESTIMATOR] = {WHOLE, 0, KALM_SMOOTHER_LEVINSON, KALM_SMOOTHER_LATTICE},
    [KALM_CLASSIC_SMOOTHER_SPEECH_ORDER] = {WHOLE, 4, 4, SMOOTHER_MAX_SPEECH_ORDER},
    [KALM_CLASSIC_SMOOTHER_NOISE_ORDER] = {WHOLE, 0, 1, SMOOTHER_MAX_NOISE_ORDER},
    [KALM_CLASSIC_SMOOTHER_LAG_SAMPLES] = {WHOLE, 0, 30, SMOOTHER_MAX_LAG},
    [KALM_CLASSIC_SMOOTHER_BLOCK_SAMPLES] = {WHOLE, 100, 300, SMOOTHER_MAX_BLOCK},

    [KALM_CLASSIC_FIR_HORIZON_SAMPLES] = {WHOLE, 0, 10, FIR_MAX_HORIZON},
    [KALM_CLASSIC_FIR_SPEECH_ORDER] = {WHOLE, 2, 4, FIR_MAX_SPEECH_ORDER},
    [KALM_CLASSIC_FIR_NOISE_ORDER] = {WHOLE, 0, 2, FIR_MAX_NOISE_ORDER},
    [KALM_CLASSIC_FIR_SPEECH_DRIVE_DB] = {CONTINUOUS, -10, 10, 30},
    [KALM_CLASSIC_FIR_NOISE_DRIVE_DB] = {CONTINUOUS, -9, 3, 15},
    [KALM_CLASSIC_FIR_ESTIMATE_DRIVES] = {SWITCH, 0, 0, 1},
};

ClassicControls classic_controls_default(void) {
    ClassicControls controls;
    for (size_t i = 0; i < CLASSIC_CONTROL_COUNT; ++i) {
        controls.values[i] = ranges[i].initial;
    }
    return controls;
}

static float conform(const Range* range, float value) {
    const float clamped = fminf(fmaxf(value, range->minimum), range->maximum);
    switch (range->scale) {
    case WHOLE:
        return roundf(clamped);
    case POWER_OF_TWO:
        return exp2f(floorf(log2f(clamped * 4 / 3)));
    case SWITCH:
        return clamped > 0 ? 1 : 0;
    default:
        return clamped;
    }
}

void classic_controls_set(ClassicControls* controls, KalmClassicControl control, float value) {
    if ((unsigned)control < CLASSIC_CONTROL_COUNT && !isnan(value)) {
        controls->values[control] = conform(&ranges[control], value);
    }
}
