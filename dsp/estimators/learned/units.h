// The network's units: gated running means.
#ifndef KALM_UNITS_H
#define KALM_UNITS_H

#include "base/simd.h"

// No unit remembers for longer than 1 / this frames, so that the state cannot drift.
#define UNIT_LEAST_RATE 0.001F

// Each unit has three inputs, a row of `width` apart.
typedef enum {
    GATE_RATE,
    GATE_CANDIDATE,
    GATE_OUTPUT,
    GATE_COUNT,
} Gate;

static inline Vec units_gate(const float* gates, const float* biases, size_t width, Gate gate) {
    return vec_load(gates + gate * width) + vec_load(biases + gate * width);
}

// Moves a row of units on by one frame. `means` may be `earlier_means`. Training calls this too.
static inline void units_step(const float* gates, const float* biases, size_t width,
                              const float* earlier_means, float* means, float* outputs) {
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        const Vec opening = vec_sigmoid(units_gate(gates + i, biases + i, width, GATE_RATE));
        const Vec rate = UNIT_LEAST_RATE + (1.0F - UNIT_LEAST_RATE) * opening;
        const Vec earlier = vec_load(earlier_means + i);
        const Vec candidate = units_gate(gates + i, biases + i, width, GATE_CANDIDATE);
        const Vec mean = earlier + rate * (candidate - earlier);
        const Vec gate = units_gate(gates + i, biases + i, width, GATE_OUTPUT);
        vec_store(means + i, mean);
        vec_store(outputs + i, mean * gate * vec_sigmoid(gate));
    }
}

// Scales a row to a mean square of 1.
static inline void units_normalise(const float* row, size_t width, float* normal) {
    Vec squares = vec_splat(0.0F);
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        squares += vec_load(row + i) * vec_load(row + i);
    }
    const float factor = 1.0F / sqrtf(vec_sum(squares) / (float)width + 1e-4F);
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        vec_store(normal + i, factor * vec_load(row + i));
    }
}

#endif
