// Complex numbers in the kernels' vector type.
#ifndef KALM_TONES_PHASOR_H
#define KALM_TONES_PHASOR_H

#include "base/simd.h"

typedef struct {
    Vec re;
    Vec im;
} Phasor;

static inline Phasor phasor_load(const float* re, const float* im) {
    return (Phasor){vec_load(re), vec_load(im)};
}

static inline void phasor_store(float* re, float* im, Phasor value) {
    vec_store(re, value.re);
    vec_store(im, value.im);
}

static inline Phasor phasor_add(Phasor left, Phasor right) {
    return (Phasor){left.re + right.re, left.im + right.im};
}

static inline Phasor phasor_subtract(Phasor left, Phasor right) {
    return (Phasor){left.re - right.re, left.im - right.im};
}

static inline Phasor phasor_scale(Phasor value, Vec factor) {
    return (Phasor){value.re * factor, value.im * factor};
}

static inline Phasor phasor_times(Phasor left, Phasor right) {
    return (Phasor){left.re * right.re - left.im * right.im,
                    left.re * right.im + left.im * right.re};
}

static inline Phasor phasor_times_conjugate(Phasor left, Phasor right) {
    return (Phasor){left.re * right.re + left.im * right.im,
                    left.im * right.re - left.re * right.im};
}

static inline Vec phasor_norm(Phasor value) {
    return value.re * value.re + value.im * value.im;
}

// e^(2 pi j turns), within 1e-6, and within rounding near 1.
static inline Phasor phasor_of_turns(Vec turns) {
    // Adding 1.5 * 2^23 rounds to a whole number. Taylor series give half the angle.
    const float rounder = 12582912.0F;
    const Vec half = (turns - ((turns + rounder) - rounder)) * 3.14159265F;
    const Vec square = half * half;
    Vec sine = 1.0F - square * (1.0F / 110.0F);
    Vec cosine = 1.0F - square * (1.0F / 90.0F);
    for (int order = 8; order > 0; order -= 2) {
        sine = 1.0F - square * (1.0F / (float)(order * (order + 1))) * sine;
        cosine = 1.0F - square * (1.0F / (float)(order * (order - 1))) * cosine;
    }
    sine *= half;
    return (Phasor){1.0F - 2.0F * sine * sine, 2.0F * sine * cosine};
}

#endif
