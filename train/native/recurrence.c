#include "training.h"

void recurrence_forward(size_t frame_count, const float* gates, float* means, float* units) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        for (size_t i = 0; i < NETWORK_WIDTH; i += VEC_WIDTH) {
            const size_t at = frame * NETWORK_WIDTH + i;
            const float* own_gates = gates + frame * NETWORK_GATE_COUNT + i;
            vec_store(units + at,
                      network_units_step(own_gates, means + at, means + at + NETWORK_WIDTH));
        }
    }
}

void recurrence_backward(size_t frame_count, const float* gates, const float* means,
                         const float* units_slope, float* gates_slope) {
    float carried[NETWORK_WIDTH] = {0};
    for (size_t frame = frame_count; frame-- > 0;) {
        for (size_t i = 0; i < NETWORK_WIDTH; i += VEC_WIDTH) {
            const size_t at = frame * NETWORK_WIDTH + i;
            const size_t rate_at = frame * NETWORK_GATE_COUNT + i;
            const size_t candidate_at = rate_at + NETWORK_WIDTH;
            const size_t gate_at = candidate_at + NETWORK_WIDTH;
            const Vec opening = vec_sigmoid(vec_load(gates + rate_at));
            const Vec above_least = (1.0F - NETWORK_LEAST_RATE) * opening;
            const Vec rate = NETWORK_LEAST_RATE + above_least;
            const Vec gate = vec_load(gates + gate_at);
            const Vec passed = vec_sigmoid(gate);
            const Vec slope = vec_load(units_slope + at) * passed;
            const Vec mean_slope = vec_load(carried + i) + slope * gate;
            const Vec novelty = vec_load(gates + candidate_at) - vec_load(means + at);
            const Vec mean = vec_load(means + at + NETWORK_WIDTH);
            vec_store(gates_slope + rate_at, mean_slope * novelty * above_least * (1.0F - opening));
            vec_store(gates_slope + candidate_at, mean_slope * rate);
            vec_store(gates_slope + gate_at, slope * mean * (1.0F + gate * (1.0F - passed)));
            vec_store(carried + i, mean_slope * (1.0F - rate));
        }
    }
}
