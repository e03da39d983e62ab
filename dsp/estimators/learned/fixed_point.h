// Turns a layer's inputs into 16-bit steps, since most CPUs multiply those twice as fast as floats.
#ifndef KALM_FIXED_POINT_H
#define KALM_FIXED_POINT_H

#include "base/simd.h"

// The largest input with which the sum of `count` products still fits 32 bits.
#define FIXED_POINT_MOST_STEPS(weight_limit, count) (INT32_MAX / ((weight_limit) * (count)) - 1)

// Returns the value of one step.
static inline float fixed_point_quantise(const float* values, size_t count, float most_steps,
                                         int16_t* steps) {
    int32_t peak_bits = 0;
    for (size_t i = 0; i < count; ++i) {
        int32_t bits = 0;
        memcpy(&bits, values + i, sizeof bits);
        bits &= INT32_MAX;
        peak_bits = bits > peak_bits ? bits : peak_bits;
    }
    float peak = 0.0F;
    memcpy(&peak, &peak_bits, sizeof peak);
    const float steps_per_unit = most_steps / (peak + 1e-9F);
    for (size_t i = 0; i < count; ++i) {
        steps[i] = (int16_t)(values[i] * steps_per_unit + copysignf(0.5F, values[i]));
    }
    return 1.0F / steps_per_unit;
}

#endif
