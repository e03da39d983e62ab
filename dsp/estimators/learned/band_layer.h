// Layers with 16-bit weights that take each band's hidden state in turn. For kernels.
#ifndef KALM_BAND_LAYER_H
#define KALM_BAND_LAYER_H

#include "base/matrix.h"
#include "fixed_point.h"
#include "weights.h"

enum {
    BAND_MOST_STEPS = FIXED_POINT_MOST_STEPS(BAND_WEIGHT_LIMIT, BAND_WIDTH),
    BAND_TILE_ROWS = VEC_WIDTH > 1 ? MATRIX_MOST_TILE_ROWS : 4,
};

typedef struct {
    int16_t steps[BAND_COUNT][BAND_WIDTH];
    float step;
} BandInputs;

// An output is its scale times the sum over the weights.
typedef struct {
    const int16_t* matrix; // [input pair][output][2]
    const float* scales;
    size_t output_count;
} BandLayer;

#define BAND_LAYER(layer)                                                                          \
    ((BandLayer){(layer).matrix, (layer).scales, sizeof(layer).scales / sizeof(float)})

static inline void band_inputs_take(BandInputs* inputs, const BandRows* rows) {
    inputs->step = fixed_point_quantise((const float*)rows, (size_t)BAND_COUNT * BAND_WIDTH,
                                        BAND_MOST_STEPS, (int16_t*)inputs->steps);
}

MATRIX_INLINE void band_tile(BandLayer layer, const BandInputs* inputs, size_t band, size_t output,
                             const float* addend, float* result) {
    VecInt sums[BAND_TILE_ROWS][MATRIX_TILE_VECTORS] = {0};
    for (size_t i = 0; i < BAND_WIDTH; i += 2) {
        const int16_t* weights = layer.matrix + i * layer.output_count + 2 * output;
#pragma GCC unroll 8
        for (size_t row = 0; row < BAND_TILE_ROWS; ++row) {
            for (size_t v = 0; v < MATRIX_TILE_VECTORS; ++v) {
                sums[row][v] = vec_add_dot_pairs(sums[row][v], weights + 2 * VEC_WIDTH * v,
                                                 inputs->steps[band + row] + i);
            }
        }
    }
#pragma GCC unroll 16
    for (size_t n = 0; n < (size_t)BAND_TILE_ROWS * MATRIX_TILE_VECTORS; ++n) {
        const size_t row = n / MATRIX_TILE_VECTORS;
        const size_t v = n % MATRIX_TILE_VECTORS;
        const size_t column = output + v * VEC_WIDTH;
        const size_t at = (band + row) * layer.output_count + column;
        const Vec sum =
            vec_from_int(sums[row][v]) * (inputs->step * vec_load(layer.scales + column));
        vec_store(result + at, sum + (addend != NULL ? vec_load(addend + at) : vec_splat(-0.0F)));
    }
}

// Writes `addend` plus the outputs, with a row for each band. It may be NULL, or the result.
MATRIX_INLINE void band_layer_apply(BandLayer layer, const BandInputs* inputs, const void* addend,
                                    void* result) {
    for (size_t output = 0; output < layer.output_count;
         output += MATRIX_TILE_VECTORS * VEC_WIDTH) {
        for (size_t band = 0; band < BAND_COUNT; band += BAND_TILE_ROWS) {
            band_tile(layer, inputs, band, output, addend, result);
        }
    }
}

#endif
