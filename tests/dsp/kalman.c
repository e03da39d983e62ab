// The filter and its gain tuning against their equations.
#include "kalman/kalman.h"

#include "fixtures.h"

enum {
    BIN_COUNT = 131,
};

typedef struct {
    double amplitude;
    double error_variance;
} Estimate;

static Estimate plain_step(Estimate last, KalmanModel model, size_t k, double observed,
                           double depth) {
    const double a = model.transition[k];
    const double predicted = a * last.amplitude;
    const double predicted_variance = a * a * last.error_variance + model.driving[k];
    const double gain = predicted_variance / (predicted_variance + model.noise[k]);

    const double j1 = model.noise[k] / (predicted_variance + model.noise[k]);
    const double j2 = model.driving[k] / predicted_variance;
    const double presence = model.presence[k];
    const double fully_tuned = gain * (presence * (1.0 - j1) + (1.0 - presence) * (1.0 - j2));
    const double tuned = (1.0 - depth) * gain + depth * fully_tuned;
    return (Estimate){predicted + tuned * (observed - predicted),
                      (1.0 - gain) * predicted_variance};
}

static void test_equations(float depth) {
    Random random = {1};
    Buffers buffers = {0};
    const KalmanModel model = {
        .transition = take_uniform(&buffers, BIN_COUNT, 0.0, 1.0, &random),
        .driving = take_uniform(&buffers, BIN_COUNT, 1e-3, 8.0, &random),
        .noise = take_uniform(&buffers, BIN_COUNT, 0.1, 4.0, &random),
        .presence = take_uniform(&buffers, BIN_COUNT, 0.0, 1.0, &random),
    };
    const KalmanState state = {take(&buffers, BIN_COUNT), take(&buffers, BIN_COUNT)};
    float* power = take(&buffers, BIN_COUNT);
    float* removal = take(&buffers, BIN_COUNT);
    Estimate expected[BIN_COUNT] = {{0}};

    for (size_t frame = 0; frame < 40; ++frame) {
        draw_noise_power(power, BIN_COUNT, frame % 20 < 10 ? 1.0 : 30.0, &random);
        KERNEL_CALL(kernel_level_best(), kalman_step, state, model, power, depth, BIN_COUNT,
                    removal);
        for (size_t k = 0; k < BIN_COUNT; ++k) {
            const double observed = sqrt((double)power[k]);
            expected[k] = plain_step(expected[k], model, k, observed, depth);
            CHECK_NEAR(state.amplitude[k], expected[k].amplitude, 1e-4);
            CHECK_NEAR(state.error_variance[k], expected[k].error_variance, 1e-4);
            CHECK_NEAR(removal[k], fmax(1.0 - expected[k].amplitude / observed, 0.0), 1e-4);
        }
    }

    buffer_fill(power, BIN_COUNT, 0.0F);
    KERNEL_CALL(kernel_level_best(), kalman_step, state, model, power, depth, BIN_COUNT, removal);
    for (size_t k = 0; k < BIN_COUNT; ++k) {
        CHECK_RANGE(removal[k], 0.0, 1.0);
    }
    buffers_free(&buffers);
}

int main(void) {
    test_equations(0.0F);
    test_equations(0.4F);
    test_equations(1.0F);
    return 0;
}
