#include "training.h"

#include "kalman/tuning.h"

void kalman_forward(size_t frame_count, ModelFrame* model, const CellRow* whitened,
                    StateFrame* states, CellRow* removal) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        StateFrame* next = &states[frame + 1];
        *next = states[frame];
        const KalmanState state = {next->amplitude.cells, next->error_variance.cells};
        KERNEL(kalman_step)
        (state, model_of(model + frame), whitened[frame].cells, 1.0F, CELL_COUNT,
         removal[frame].cells);
    }
}

void kalman_backward(size_t frame_count, const ModelFrame* model, const CellRow* whitened,
                     const StateFrame* states, const CellRow* removal_slope,
                     ModelFrame* model_slope) {
    StateFrame state_slope = {0};
    for (size_t frame = frame_count; frame-- > 0;) {
        for (size_t k = 0; k < CELL_COUNT; k += VEC_WIDTH) {
            const Vec a = vec_load(model[frame].transition.cells + k);
            const Vec driving = vec_load(model[frame].driving.cells + k);
            const Vec noise = vec_load(model[frame].noise.cells + k);
            const Vec presence = vec_load(model[frame].presence.cells + k);
            const Vec observed = kalman_observation(vec_load(whitened[frame].cells + k));
            const Vec amplitude = vec_load(states[frame].amplitude.cells + k);
            const Vec variance = vec_load(states[frame].error_variance.cells + k);
            const Vec carried = a * a * variance;
            const Vec prior = carried + driving;
            const Vec j1 = tuning_sensitivity(carried, driving, noise);
            const Vec j2 = tuning_robustness(carried, driving);
            const Vec factor = tuning_factor(j1, j2, presence, 1.0F);

            const Vec through_removal =
                vec_if_above(observed, vec_load(states[frame + 1].amplitude.cells + k),
                             vec_load(removal_slope[frame].cells + k) / observed, vec_splat(0.0F));
            const Vec amplitude_slope = vec_load(state_slope.amplitude.cells + k) - through_removal;
            const Vec variance_slope = vec_load(state_slope.error_variance.cells + k);
            const Vec gain_slope = amplitude_slope * (observed - a * amplitude);
            const Vec predicted_slope = amplitude_slope * (1.0F - (1.0F - j1) * factor);
            const Vec factor_slope = gain_slope * (1.0F - j1);
            const Vec j1_slope =
                variance_slope * prior - gain_slope * factor - factor_slope * presence;
            const Vec via_j1 = j1_slope / (prior + noise);
            const Vec via_j2 = factor_slope * (presence - 1.0F) / prior;
            const Vec prior_slope = (variance_slope - via_j1) * j1 - via_j2 * j2;

            ModelFrame* slope = model_slope + frame;
            vec_store(slope->transition.cells + k,
                      predicted_slope * amplitude + 2.0F * prior_slope * a * variance);
            vec_store(slope->driving.cells + k, prior_slope + via_j2);
            vec_store(slope->noise.cells + k, via_j1 * (1.0F - j1));
            vec_store(slope->presence.cells + k, factor_slope * (j2 - j1));
            vec_store(state_slope.amplitude.cells + k, predicted_slope * a);
            vec_store(state_slope.error_variance.cells + k, prior_slope * a * a);
        }
    }
}
