#include "network.h"

#include "base/array.h"

enum {
    MOST_INPUTS = FRAME_CUE_COUNT,
    STRIP_VECTORS = MATRIX_STRIP_ROWS / VEC_WIDTH,
};

typedef struct {
    const int8_t* matrix;
    const float* scales;
    const float* biases;
    size_t input_count;
    size_t output_count;
} Dense;

#define DENSE(layer)                                                                               \
    ((Dense){(layer).matrix, (layer).scales, (layer).biases,                                       \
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
    const float steps_per_unit = 32000.0F / (peak + 1e-9F);
    for (size_t i = 0; i < count; ++i) {
        steps[i] = (int16_t)(values[i] * steps_per_unit);
    }
    return 1.0F / steps_per_unit;
}

// outputs = the layer applied to `gain` times the inputs.
static void apply(Dense layer, const float* inputs, float gain, float* outputs) {
    int16_t steps[MOST_INPUTS];
    const float step = gain * quantise(inputs, layer.input_count, steps);
    const int8_t* weights = layer.matrix;
    for (size_t strip = 0; strip < layer.output_count; strip += MATRIX_STRIP_ROWS) {
        VecInt sums[STRIP_VECTORS] = {0};
        for (size_t i = 0; i < layer.input_count; i += 2) {
            for (size_t v = 0; v < STRIP_VECTORS; ++v) {
                sums[v] += vec_dot_pairs(weights + 2 * VEC_WIDTH * v, steps + i);
            }
            weights += 2 * (size_t)MATRIX_STRIP_ROWS;
        }
        for (size_t v = 0; v < STRIP_VECTORS; ++v) {
            const size_t row = strip + v * VEC_WIDTH;
            const Vec product = vec_from_int(sums[v]) * step * vec_load(layer.scales + row);
            vec_store(outputs + row, product + vec_load(layer.biases + row));
        }
    }
}

static float normalising_gain(const float* trunk) {
    return 1.0F / sqrtf(KERNEL(array_dot)(trunk, trunk, NETWORK_WIDTH) / NETWORK_WIDTH + 1e-4F);
}

void KERNEL(network_step)(const Weights* weights, NetworkState* state,
                          const float cues[FRAME_CUE_COUNT], float advice[ADVICE_COUNT]) {
    float trunk[NETWORK_WIDTH];
    float gates[NETWORK_GATE_COUNT];
    float units[NETWORK_WIDTH];
    float change[NETWORK_WIDTH];
    apply(DENSE(weights->entry), cues, 1.0F, trunk);
    for (size_t block = 0; block < NETWORK_BLOCK_COUNT; ++block) {
        float* means = state->means[block];
        apply(DENSE(weights->blocks[block].gates), trunk, normalising_gain(trunk), gates);
        for (size_t i = 0; i < NETWORK_WIDTH; i += VEC_WIDTH) {
            vec_store(units + i, network_units_step(gates + i, means + i, means + i));
        }
        apply(DENSE(weights->blocks[block].mix), units, 1.0F, change);
        for (size_t i = 0; i < NETWORK_WIDTH; ++i) {
            trunk[i] += change[i];
        }
    }
    apply(DENSE(weights->exit), trunk, normalising_gain(trunk), advice);
}
