// Layers with 8-bit weights, and the recurrent block that is made of two of them. For kernels.
#ifndef KALM_DENSE_H
#define KALM_DENSE_H

#include "fixed_point.h"
#include "units.h"
#include "weights.h"

_Static_assert(DETECTOR_WIDTH <= TRUNK_WIDTH, "a block's arrays are as wide as the trunk");

enum {
    DENSE_MOST_INPUTS = BAND_COUNT * BAND_WIDTH,
    DENSE_STRIP_VECTORS = DENSE_STRIP_OUTPUTS / VEC_WIDTH,
    DENSE_MOST_STEPS = FIXED_POINT_MOST_STEPS(128, DENSE_MOST_INPUTS),
};

// An output is its scale times the sum over the 8-bit weights.
typedef struct {
    const int8_t* matrix; // [strip][input pair][output][2]
    const float* scales;
    size_t input_count;
    size_t output_count;
} Dense;

#define DENSE(layer)                                                                               \
    ((Dense){(layer).matrix, (layer).scales,                                                       \
             sizeof(layer).matrix / (sizeof(layer).scales / sizeof(float)),                        \
             sizeof(layer).scales / sizeof(float)})

// Adds the layer's outputs to `sums`.
static inline void dense_add(Dense layer, const float* inputs, float* sums) {
    int16_t steps[DENSE_MOST_INPUTS] = {0};
    const float step = fixed_point_quantise(inputs, layer.input_count, DENSE_MOST_STEPS, steps);
    const int8_t* weights = layer.matrix;
    for (size_t strip = 0; strip < layer.output_count; strip += DENSE_STRIP_OUTPUTS) {
        VecInt products[DENSE_STRIP_VECTORS] = {0};
        for (size_t i = 0; i < layer.input_count; i += 2) {
            for (size_t v = 0; v < DENSE_STRIP_VECTORS; ++v) {
                products[v] =
                    vec_add_byte_pairs(products[v], weights + 2 * VEC_WIDTH * v, steps + i);
            }
            weights += 2 * (size_t)DENSE_STRIP_OUTPUTS;
        }
        for (size_t v = 0; v < DENSE_STRIP_VECTORS; ++v) {
            const size_t at = strip + v * VEC_WIDTH;
            const Vec output = vec_from_int(products[v]) * step * vec_load(layer.scales + at);
            vec_store(sums + at, vec_load(sums + at) + output);
        }
    }
}

// One frame of a residual block, which adds to `row`.
static inline void dense_block_step(Dense gates, const float* biases, Dense mix, float* means,
                                    float* row) {
    const size_t width = mix.output_count;
    float units[TRUNK_WIDTH];
    float sums[GATE_COUNT * TRUNK_WIDTH] = {0.0F};
    units_normalise(row, width, units);
    dense_add(gates, units, sums);
    units_step(sums, biases, width, means, means, units);
    dense_add(mix, units, row);
}

#define DENSE_BLOCK_STEP(block, means, row)                                                        \
    dense_block_step(DENSE((block).gates), (block).biases, DENSE((block).mix), means, row)

#endif
