#include "training.h"

#include "units_slopes.h"

enum {
    WIDEST = 512
};

void normalise_forward(size_t row_count, size_t width, const float* rows, float* normal,
                       float* factors) {
    for (size_t row = 0; row < row_count; ++row) {
        factors[row] = units_normalise(rows + row * width, width, normal + row * width);
    }
}

void normalise_backward(size_t row_count, size_t width, const float* normal, const float* factors,
                        const float* normal_slope, float* rows_slope) {
    for (size_t row = 0; row < row_count; ++row) {
        const size_t at = row * width;
        normalise_row_backward(width, normal + at, factors[row], normal_slope + at, NULL,
                               rows_slope + at);
    }
}

void units_forward(size_t frame_count, size_t width, const float* gates, const float* biases,
                   float* means, float* outputs) {
    for (size_t at = 0; at < frame_count * width; at += width) {
        units_step(gates + GATE_COUNT * at, biases, width, means + at, means + at + width,
                   outputs + at);
    }
}

void units_backward(size_t frame_count, size_t width, const float* gates, const float* biases,
                    const float* means, const float* outputs_slope, float* gates_slope,
                    float* biases_slope) {
    float outputs[WIDEST];
    float means_slope[WIDEST] = {0.0F};
    for (size_t frame = frame_count; frame-- > 0;) {
        const size_t at = frame * width;
        units_row_backward(width,
                           (UnitsRow){gates + GATE_COUNT * at, biases, means + at,
                                      means + at + width, outputs_slope + at, outputs, means_slope,
                                      gates_slope + GATE_COUNT * at, biases_slope});
    }
}
