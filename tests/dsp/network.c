// The network's integer kernel against the same network in double precision.
#include "estimators/learned/network.h"

#include "fixtures.h"

static void dense(const int8_t* matrix, const float* scales, const float* biases,
                  const double* inputs, size_t input_count, double* outputs, size_t output_count) {
    for (size_t row = 0; row < output_count; ++row) {
        const size_t place = row % MATRIX_STRIP_ROWS;
        const int8_t* strip = matrix + (row - place) * input_count;
        double sum = 0.0;
        for (size_t i = 0; i < input_count; ++i) {
            const size_t pair = i / 2 * MATRIX_STRIP_ROWS + place;
            sum += strip[2 * pair + i % 2] * inputs[i];
        }
        outputs[row] = biases[row] + scales[row] * sum;
    }
}

#define DENSE(layer, inputs, outputs)                                                              \
    dense((layer).matrix, (layer).scales, (layer).biases, inputs, COUNT_OF(inputs), outputs,       \
          COUNT_OF(outputs))

static double sigmoid(double x) {
    return 1.0 / (1.0 + exp(-x));
}

static void normalise(const double* trunk, double* normal) {
    double mean_square = 1e-4;
    for (size_t i = 0; i < NETWORK_WIDTH; ++i) {
        mean_square += trunk[i] * trunk[i] / NETWORK_WIDTH;
    }
    for (size_t i = 0; i < NETWORK_WIDTH; ++i) {
        normal[i] = trunk[i] / sqrt(mean_square);
    }
}

static void plain_block(const BlockWeights* weights, double* means, double* trunk) {
    double units[NETWORK_WIDTH];
    double gates[NETWORK_GATE_COUNT];
    double change[NETWORK_WIDTH];
    normalise(trunk, units);
    DENSE(weights->gates, units, gates);
    for (size_t i = 0; i < NETWORK_WIDTH; ++i) {
        const double rate = NETWORK_LEAST_RATE + (1.0 - NETWORK_LEAST_RATE) * sigmoid(gates[i]);
        const double gate = gates[2 * (size_t)NETWORK_WIDTH + i];
        means[i] = (1.0 - rate) * means[i] + rate * gates[NETWORK_WIDTH + i];
        units[i] = means[i] * gate * sigmoid(gate);
    }
    DENSE(weights->mix, units, change);
    for (size_t i = 0; i < NETWORK_WIDTH; ++i) {
        trunk[i] += change[i];
    }
}

static void test_level(KernelLevel level) {
    const Weights* weights = weights_embedded();
    Random random = {1};
    NetworkState state = {0};
    double means[NETWORK_BLOCK_COUNT][NETWORK_WIDTH] = {{0.0}};
    for (size_t frame = 0; frame < 8; ++frame) {
        float cues[FRAME_CUE_COUNT];
        double inputs[FRAME_CUE_COUNT];
        for (size_t i = 0; i < FRAME_CUE_COUNT; ++i) {
            cues[i] = (float)(0.5 * random_normal(&random));
            inputs[i] = cues[i];
        }
        double trunk[NETWORK_WIDTH];
        double expected[ADVICE_COUNT];
        DENSE(weights->entry, inputs, trunk);
        for (size_t block = 0; block < NETWORK_BLOCK_COUNT; ++block) {
            plain_block(&weights->blocks[block], means[block], trunk);
        }
        normalise(trunk, trunk);
        DENSE(weights->exit, trunk, expected);

        float advice[ADVICE_COUNT];
        KERNEL_CALL(level, network_step, weights, &state, cues, advice);
        CHECK_RANGE(signal_rms_db(advice, ADVICE_COUNT), -20.0, 40.0);
        for (size_t i = 0; i < ADVICE_COUNT; ++i) {
            CHECK_NEAR(advice[i], expected[i], 0.01);
        }
    }
}

int main(void) {
    test_level(KERNEL_LEVEL_C);
    test_level(kernel_level_best());
    return 0;
}
