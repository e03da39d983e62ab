#include "training.h"

#include "estimators/learned/units.h"

void units_forward(size_t frame_count, size_t row_count, size_t width, const float* biases,
                   const float* gates, float* means, float* outputs) {
    const size_t frame_size = row_count * width;
    for (size_t frame = 0; frame < frame_count; ++frame) {
        for (size_t unit = 0; unit < frame_size; unit += width) {
            const size_t at = frame * frame_size + unit;
            units_step(gates + GATE_COUNT * at, biases + GATE_COUNT * unit, width, means + at,
                       means + at + frame_size, outputs + at);
        }
    }
}

typedef struct {
    const float* gates;
    const float* biases;
    const float* earlier_means;
    const float* means;
    const float* outputs_gradient;
    float* means_gradient; // from the frames that follow, and then for the frame before
    float* gates_gradient;
    float* biases_gradient;
} Row;

static void row_backward(size_t width, Row row) {
    for (size_t i = 0; i < width; i += VEC_WIDTH) {
        const Vec opening =
            vec_sigmoid(units_gate(row.gates + i, row.biases + i, width, GATE_RATE));
        const Vec above_least = (1.0F - UNIT_LEAST_RATE) * opening;
        const Vec rate = UNIT_LEAST_RATE + above_least;
        const Vec gate = units_gate(row.gates + i, row.biases + i, width, GATE_OUTPUT);
        const Vec passed = vec_sigmoid(gate);
        const Vec gradient = vec_load(row.outputs_gradient + i) * passed;
        const Vec mean_gradient = vec_load(row.means_gradient + i) + gradient * gate;
        const Vec novelty = units_gate(row.gates + i, row.biases + i, width, GATE_CANDIDATE) -
                            vec_load(row.earlier_means + i);
        const Vec gradients[GATE_COUNT] = {
            [GATE_RATE] = mean_gradient * novelty * above_least * (1.0F - opening),
            [GATE_CANDIDATE] = mean_gradient * rate,
            [GATE_OUTPUT] = gradient * vec_load(row.means + i) * (1.0F + gate * (1.0F - passed)),
        };
        for (size_t kind = 0; kind < GATE_COUNT; ++kind) {
            float* sum = row.biases_gradient + kind * width + i;
            vec_store(row.gates_gradient + kind * width + i, gradients[kind]);
            vec_store(sum, vec_load(sum) + gradients[kind]);
        }
        vec_store(row.means_gradient + i, mean_gradient * (1.0F - rate));
    }
}

void units_backward(size_t frame_count, size_t row_count, size_t width, const float* biases,
                    const float* gates, const float* means, const float* outputs_gradient,
                    float* means_gradient, float* gates_gradient, float* biases_gradient) {
    const size_t frame_size = row_count * width;
    for (size_t frame = frame_count; frame-- > 0;) {
        for (size_t unit = 0; unit < frame_size; unit += width) {
            const size_t at = frame * frame_size + unit;
            row_backward(width, (Row){gates + GATE_COUNT * at, biases + GATE_COUNT * unit,
                                      means + at, means + at + frame_size, outputs_gradient + at,
                                      means_gradient + unit, gates_gradient + GATE_COUNT * at,
                                      biases_gradient + GATE_COUNT * unit});
        }
    }
}
