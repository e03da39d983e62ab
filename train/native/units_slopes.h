// The gradients of estimators/learned/units.h, for one row.
#ifndef KALM_UNITS_SLOPES_H
#define KALM_UNITS_SLOPES_H

#include "estimators/learned/units.h"

static inline void add_to(float* sums, Vec value) {
    vec_store(sums, vec_load(sums) + value);
}

// `addend` may be NULL.
static inline void normalise_row_backward(size_t width, const float* normal, float factor,
                                          const float* normal_slope, const float* addend,
                                          float* row_slope) {
    Vec products = vec_splat(0.0F);
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        products += vec_load(normal + i) * vec_load(normal_slope + i);
    }
    const float along = vec_sum(products) / (float)width;
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        Vec slope = factor * (vec_load(normal_slope + i) - along * vec_load(normal + i));
        if (addend != NULL) {
            slope += vec_load(addend + i);
        }
        vec_store(row_slope + i, slope);
    }
}

typedef struct {
    const float* gates;
    const float* biases;
    const float* earlier_means;
    const float* means;
    const float* outputs_slope;
    float* outputs;      // worked out again
    float* means_slope;  // from the frames that follow, and then for the frame before
    float* gates_slope;  // may be `gates`
    float* biases_slope; // added to
} UnitsRow;

static inline void units_row_backward(size_t width, UnitsRow row) {
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        const Vec opening =
            vec_sigmoid(units_gate(row.gates + i, row.biases + i, width, GATE_RATE));
        const Vec above_least = (1.0F - UNIT_LEAST_RATE) * opening;
        const Vec rate = UNIT_LEAST_RATE + above_least;
        const Vec gate = units_gate(row.gates + i, row.biases + i, width, GATE_OUTPUT);
        const Vec passed = vec_sigmoid(gate);
        const Vec slope = vec_load(row.outputs_slope + i) * passed;
        const Vec mean_slope = vec_load(row.means_slope + i) + slope * gate;
        const Vec novelty = units_gate(row.gates + i, row.biases + i, width, GATE_CANDIDATE) -
                            vec_load(row.earlier_means + i);
        const Vec mean = vec_load(row.means + i);
        const Vec slopes[GATE_COUNT] = {
            [GATE_RATE] = mean_slope * novelty * above_least * (1.0F - opening),
            [GATE_CANDIDATE] = mean_slope * rate,
            [GATE_OUTPUT] = slope * mean * (1.0F + gate * (1.0F - passed)),
        };
        for (size_t kind = 0; kind < GATE_COUNT; ++kind) {
            vec_store(row.gates_slope + kind * width + i, slopes[kind]);
            add_to(row.biases_slope + kind * width + i, slopes[kind]);
        }
        vec_store(row.outputs + i, mean * gate * passed);
        vec_store(row.means_slope + i, mean_slope * (1.0F - rate));
    }
}

#endif
