// A value that moves to its target in a straight line, one step a sample.
#ifndef KALM_RAMP_H
#define KALM_RAMP_H

#include <stdint.h>

typedef struct {
    float value;
    float target;
    float step;
    uint32_t frames_left;
} Ramp;

// A length of 0 jumps. Asking again for the present target changes nothing.
static inline void ramp_aim(Ramp* ramp, float target, uint32_t length_frames) {
    if (length_frames == 0) {
        *ramp = (Ramp){target, target, 0.0F, 0};
    } else if (target != ramp->target) {
        const float step = (target - ramp->value) / (float)length_frames;
        *ramp = (Ramp){ramp->value, target, step, length_frames};
    }
}

// Takes one step and returns the new value, which at the end is the target exactly.
static inline float ramp_next(Ramp* ramp) {
    if (ramp->frames_left > 0) {
        --ramp->frames_left;
        ramp->value = ramp->target - ramp->step * (float)ramp->frames_left;
    }
    return ramp->value;
}

#endif
