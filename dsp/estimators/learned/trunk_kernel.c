#include "trunk.h"

enum {
    STRIP_VECTORS = DENSE_STRIP_OUTPUTS / VEC_WIDTH,
    // The largest input, with which the longest sum still fits 32 bits.
    MOST_STEPS = INT32_MAX / (128 * FEATURE_COUNT) - 1,
};

typedef struct {
    const int8_t* matrix;
    const float* scales;
    size_t input_count;
    size_t output_count;
} Dense;

#define DENSE(layer)                                                                               \
    ((Dense){(layer).matrix, (layer).scales,                                                       \
             sizeof(layer).matrix / (sizeof(layer).scales / sizeof(float)),                        \
             sizeof(layer).scales / sizeof(float)})

// Returns the value of one step.
static float quantise(const float* values, size_t count, int16_t* steps) {
    int32_t peak_bits = 0;
    for (size_t i = 0; i < count; ++i) {
        int32_t bits = 0;
        memcpy(&bits, values + i, sizeof bits);
        bits &= INT32_MAX;
        peak_bits = bits > peak_bits ? bits : peak_bits;
    }
    float peak = 0.0F;
    memcpy(&peak, &peak_bits, sizeof peak);
    const float steps_per_unit = MOST_STEPS / (peak + 1e-9F);
    for (size_t i = 0; i < count; ++i) {
        steps[i] = (int16_t)(values[i] * steps_per_unit + copysignf(0.5F, values[i]));
    }
    return 1.0F / steps_per_unit;
}

// Adds the layer's outputs to `sums`.
static void apply(Dense layer, const float* inputs, float* sums) {
    int16_t steps[FEATURE_COUNT] = {0};
    const float step = quantise(inputs, layer.input_count, steps);
    const int8_t* weights = layer.matrix;
    for (size_t strip = 0; strip < layer.output_count; strip += DENSE_STRIP_OUTPUTS) {
        VecInt products[STRIP_VECTORS] = {0};
        for (size_t i = 0; i < layer.input_count; i += 2) {
            for (size_t v = 0; v < STRIP_VECTORS; ++v) {
                products[v] += vec_dot_pairs(weights + 2 * VEC_WIDTH * v, steps + i);
            }
            weights += 2 * (size_t)DENSE_STRIP_OUTPUTS;
        }
        for (size_t v = 0; v < STRIP_VECTORS; ++v) {
            const size_t at = strip + v * VEC_WIDTH;
            const Vec output = vec_from_int(products[v]) * step * vec_load(layer.scales + at);
            vec_store(sums + at, vec_load(sums + at) + output);
        }
    }
}

void KERNEL(trunk_step)(const TrunkWeights* weights, TrunkState* state,
                        const float scene[SCENE_CUE_COUNT], BandRows* features) {
    float trunk[TRUNK_WIDTH] = {0.0F};
    float row[TRUNK_WIDTH];
    for (size_t cue = 0; cue < SCENE_CUE_COUNT; ++cue) {
        for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
            trunk[i] += scene[cue] * weights->scene[cue][i];
        }
    }
    apply(DENSE(weights->gather), (const float*)features, trunk);
    for (size_t index = 0; index < TRUNK_BLOCK_COUNT; ++index) {
        const TrunkBlockWeights* block = &weights->blocks[index];
        float gates[TRUNK_GATE_COUNT] = {0.0F};
        units_normalise(trunk, TRUNK_WIDTH, row);
        apply(DENSE(block->gates), row, gates);
        units_step(gates, block->biases, TRUNK_WIDTH, state->means[index], state->means[index],
                   row);
        apply(DENSE(block->mix), row, trunk);
    }
    units_normalise(trunk, TRUNK_WIDTH, row);
    apply(DENSE(weights->scatter), row, (float*)features);
}
