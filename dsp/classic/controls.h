// The range and the default of each Classic control.
#ifndef KALM_CLASSIC_CONTROLS_H
#define KALM_CLASSIC_CONTROLS_H

#include "kalm.h"

#include <stdbool.h>

enum {
    CLASSIC_CONTROL_COUNT = KALM_CLASSIC_FIR_ESTIMATE_DRIVES + 1,

    // The tops of the ranges that size the methods' memory.
    RP_MAX_WHITENING_ORDER = 40,
    SUBBAND_MAX_BANDS = 8,
    SUBBAND_MAX_ORDER = 4,
    THESIS_MAX_ORDER = 20,
    THESIS_MAX_DERIVATIVE = 4,
    THESIS_MAX_PASSES = 5,
    SMOOTHER_MAX_SPEECH_ORDER = 20,
    SMOOTHER_MAX_NOISE_ORDER = 4,
    SMOOTHER_MAX_LAG = 60,
    SMOOTHER_MAX_BLOCK = 500,
    FIR_MAX_HORIZON = 40,
    FIR_MAX_SPEECH_ORDER = 10,
    FIR_MAX_NOISE_ORDER = 8,
};

// Indexed by KalmClassicControl. Each value is in its range, and a switch is 0 or 1.
typedef struct {
    float values[CLASSIC_CONTROL_COUNT];
} ClassicControls;

ClassicControls classic_controls_default(void);

// Clamps and rounds the value. Ignores NaN and unknown controls.
void classic_controls_set(ClassicControls* controls, KalmClassicControl control, float value);

// The value of a choice, a count or a switch.
static inline unsigned classic_controls_whole(const ClassicControls* controls,
                                              KalmClassicControl control) {
    return (unsigned)controls->values[control];
}

#endif
