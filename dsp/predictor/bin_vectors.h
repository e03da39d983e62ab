// A vector of complex bins, for the predictor's kernels.
#ifndef KALM_PREDICTOR_BIN_VECTORS_H
#define KALM_PREDICTOR_BIN_VECTORS_H

#include "base/simd.h"
#include "bins.h"

typedef struct {
    Vec real;
    Vec imaginary;
} BinVector;

static inline BinVector bins_load(Bins bins, size_t k) {
    return (BinVector){vec_load(bins.real + k), vec_load(bins.imaginary + k)};
}

static inline void bins_store(Bins bins, size_t k, BinVector value) {
    vec_store(bins.real + k, value.real);
    vec_store(bins.imaginary + k, value.imaginary);
}

static inline Vec bins_power(BinVector value) {
    return value.real * value.real + value.imaginary * value.imaginary;
}

static inline BinVector bins_scaled(BinVector value, Vec gain) {
    return (BinVector){gain * value.real, gain * value.imaginary};
}

// value - share * other.
static inline BinVector bins_less(BinVector value, float share, BinVector other) {
    return (BinVector){value.real - share * other.real, value.imaginary - share * other.imaginary};
}

// Scales down each bin whose power is above `most`.
static inline BinVector bins_limited(BinVector value, Vec most) {
    const Vec limit = most + LEAST_POWER;
    return bins_scaled(value, vec_sqrt(limit / vec_max(limit, bins_power(value))));
}

static inline Vec observation_background(const Observation* observation, size_t k) {
    return BACKGROUND_OVER_FLOOR * vec_load(observation->floor + k);
}

// The gain that brings a bin of some power down to the steady background. No lower gain is used,
// so that the ambience stays as it is.
static inline Vec observation_least_gain(const Observation* observation, size_t k, Vec power) {
    return vec_sqrt(vec_min(observation_background(observation, k), power) / power);
}

#endif
