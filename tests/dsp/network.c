// The integer kernels, and the matrix products, against the same in double precision.
#include "base/matrix.h"
#include "estimators/learned/band_layer.h"
#include "estimators/learned/trunk.h"
#include "estimators/learned/units.h"

#include "fixtures.h"

enum {
    HIDDEN_COUNT = BAND_COUNT * BAND_WIDTH,
    TRUNK_GATE_COUNT = GATE_COUNT * TRUNK_WIDTH,
};

static void add_dense(const int8_t* matrix, const float* scales, const double* inputs,
                      size_t input_count, double* sums, size_t output_count) {
    for (size_t output = 0; output < output_count; ++output) {
        const size_t place = output % DENSE_STRIP_OUTPUTS;
        const int8_t* strip = matrix + (output - place) * input_count;
        double sum = 0.0;
        for (size_t i = 0; i < input_count; ++i) {
            const size_t pair = i / 2 * DENSE_STRIP_OUTPUTS + place;
            sum += strip[2 * pair + i % 2] * inputs[i];
        }
        sums[output] += scales[output] * sum;
    }
}

#define ADD_DENSE(layer, inputs, sums)                                                             \
    add_dense((layer).matrix, (layer).scales, inputs, COUNT_OF(inputs), sums, COUNT_OF(sums))

static double sigmoid(double x) {
    return 1.0 / (1.0 + exp(-x));
}

static void normalise(const double* trunk, double* normal) {
    double mean_square = 1e-4;
    for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
        mean_square += trunk[i] * trunk[i] / TRUNK_WIDTH;
    }
    for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
        normal[i] = trunk[i] / sqrt(mean_square);
    }
}

static void plain_block(const TrunkWeights* trunk_weights, size_t block, double* means,
                        double* trunk) {
    double units[TRUNK_WIDTH];
    double gates[TRUNK_GATE_COUNT];
    double change[TRUNK_WIDTH] = {0.0};
    for (size_t i = 0; i < TRUNK_GATE_COUNT; ++i) {
        gates[i] = trunk_weights->blocks[block].biases[i];
    }
    normalise(trunk, units);
    ADD_DENSE(trunk_weights->blocks[block].gates, units, gates);
    for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
        const double rate = UNIT_LEAST_RATE + (1.0 - UNIT_LEAST_RATE) * sigmoid(gates[i]);
        const double gate = gates[2 * (size_t)TRUNK_WIDTH + i];
        means[i] = (1.0 - rate) * means[i] + rate * gates[TRUNK_WIDTH + i];
        units[i] = means[i] * gate * sigmoid(gate);
    }
    ADD_DENSE(trunk_weights->blocks[block].mix, units, change);
    for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
        trunk[i] += change[i];
    }
}

static void test_trunk(KernelLevel level) {
    const TrunkWeights* weights = &weights_embedded()->trunk;
    Random random = {1};
    TrunkState state = {0};
    double means[TRUNK_BLOCK_COUNT][TRUNK_WIDTH] = {{0.0}};
    for (size_t frame = 0; frame < 8; ++frame) {
        BandRows hidden;
        float* values = (float*)&hidden;
        double expected[HIDDEN_COUNT];
        for (size_t i = 0; i < HIDDEN_COUNT; ++i) {
            values[i] = (float)(0.5 * random_normal(&random));
            expected[i] = values[i];
        }
        float conditions[CONDITION_COUNT] = {0.0F};
        conditions[frame] = 1.0F;
        double trunk[TRUNK_WIDTH];
        for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
            trunk[i] = weights->conditioning[frame][i];
        }
        ADD_DENSE(weights->gather, expected, trunk);
        for (size_t block = 0; block < TRUNK_BLOCK_COUNT; ++block) {
            plain_block(weights, block, means[block], trunk);
        }
        normalise(trunk, trunk);
        ADD_DENSE(weights->scatter, trunk, expected);

        KERNEL_CALL(level, trunk_step, weights, &state, conditions, &hidden);
        CHECK_RANGE(signal_rms_db(values, HIDDEN_COUNT), -20.0, 40.0);
        for (size_t i = 0; i < HIDDEN_COUNT; ++i) {
            CHECK_NEAR(values[i], expected[i], 0.01);
        }
    }
}

static void test_products(void) {
    enum {
        ROWS = 8,
        INNER = 5,
        COLUMNS = 16
    };
    Buffers buffers = {0};
    Random random = {1};
    const float* left = take_uniform(&buffers, (size_t)ROWS * INNER, -1.0, 1.0, &random);
    const float* right = take_uniform(&buffers, (size_t)INNER * COLUMNS, -1.0, 1.0, &random);
    float plain[ROWS][COLUMNS];
    matrix_product(ROWS, INNER, COLUMNS, left, right, NULL, plain);
    float twice[ROWS][COLUMNS];
    matrix_product(ROWS, INNER, COLUMNS, left, right, plain, twice);
    for (size_t at = 0; at < (size_t)ROWS * COLUMNS; ++at) {
        const size_t row = at / COLUMNS;
        const size_t column = at % COLUMNS;
        double sum = 0.0;
        for (size_t i = 0; i < INNER; ++i) {
            sum += (double)left[row * INNER + i] * right[i * COLUMNS + column];
        }
        CHECK_NEAR(plain[row][column], sum, 1e-5);
        CHECK_NEAR(twice[row][column], 2.0 * sum, 1e-5);
    }
    buffers_free(&buffers);
}

// The largest weights and inputs, all of one sign, make the largest sum.
static void test_band_layer_does_not_overflow(void) {
    struct {
        int16_t matrix[BAND_WIDTH * BAND_WIDTH];
        float scales[BAND_WIDTH];
    } layer;
    for (size_t i = 0; i < COUNT_OF(layer.matrix); ++i) {
        layer.matrix[i] = 1 - BAND_WEIGHT_LIMIT;
        layer.scales[i % BAND_WIDTH] = 1.0F / (BAND_WEIGHT_LIMIT - 1);
    }
    BandRows rows;
    for (size_t i = 0; i < HIDDEN_COUNT; ++i) {
        rows.bands[i / BAND_WIDTH][i % BAND_WIDTH] = 3.0F;
    }
    BandInputs inputs;
    band_inputs_take(&inputs, &rows);
    band_layer_apply(BAND_LAYER(layer), &inputs, &rows, &rows);
    for (size_t i = 0; i < HIDDEN_COUNT; ++i) {
        CHECK_NEAR(rows.bands[i / BAND_WIDTH][i % BAND_WIDTH], 3.0 * (1 - BAND_WIDTH), 1e-3);
    }
}

int main(void) {
    test_products();
    test_band_layer_does_not_overflow();
    test_trunk(KERNEL_LEVEL_C);
    test_trunk(kernel_level_best());
    return 0;
}
