// The fast exponential and logarithm keep their stated accuracy over their whole range.
#include "fixtures.h"
#include "simd_probe.h"

enum {
    COUNT = 20000,
};

static void test_level(KernelLevel level) {
    Random random = {1};
    Buffers buffers = {0};
    float* inputs = take_uniform(&buffers, COUNT, -87.0, 87.0, &random);
    inputs[0] = -87.0F;
    inputs[1] = 87.0F;
    float* powers = take(&buffers, COUNT);
    float* logarithms = take(&buffers, COUNT);
    KERNEL_CALL(level, simd_probe, PROBE_EXP, inputs, COUNT, powers);
    KERNEL_CALL(level, simd_probe, PROBE_LOG, powers, COUNT, logarithms);
    for (size_t i = 0; i < COUNT; ++i) {
        CHECK_NEAR(powers[i] / exp((double)inputs[i]), 1.0, 1e-4);
        CHECK_NEAR(logarithms[i], log((double)powers[i]), 1e-4);
    }

    float* sigmoids = take(&buffers, COUNT);
    inputs[0] = -INFINITY;
    inputs[1] = INFINITY;
    KERNEL_CALL(level, simd_probe, PROBE_SIGMOID, inputs, COUNT, sigmoids);
    for (size_t i = 0; i < COUNT; ++i) {
        CHECK_NEAR(sigmoids[i], 1.0 / (1.0 + exp(-(double)inputs[i])), 1e-4);
    }
    buffers_free(&buffers);
}

int main(void) {
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            test_level(level);
        }
    }
    return 0;
}
