#include "training.h"

#include "kalman/kalman.h"
#include "kalman/tuning.h"

void kalman_forward(size_t frame_count, ModelFrame* model, const CellRow* whitened,
                    StateFrame* states, CellRow* removal) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        StateFrame* next = &states[frame + 1];
        *next = states[frame];
        const KalmanState state = {next->amplitude.cells, next->error_variance.cells};
        const KalmanModel rows = {.transition = model[frame].transition.cells,
                                  .driving = model[frame].driving.cells,
                                  .noise = model[frame].noise.cells,
                                  .presence = model[frame].presence.cells};
        KERNEL(kalman_step)
        (state, rows, whitened[frame].cells, 1.0F, CELL_COUNT, removal[frame].cells);
    }
}

void kalman_backward(size_t frame_count, const ModelFrame* model, const CellRow* whitened,
                     const StateFrame* states, const CellRow* removal_gradient,
                     ModelFrame* model_gradient) {
    StateFrame state_gradient = {0};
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

            const Vec through_removal = vec_if_above(
                observed, vec_load(states[frame + 1].amplitude.cells + k),
                vec_load(removal_gradient[frame].cells + k) / observed, vec_splat(0.0F));
            const Vec amplitude_gradient =
                vec_load(state_gradient.amplitude.cells + k) - through_removal;
            const Vec variance_gradient = vec_load(state_gradient.error_variance.cells + k);
            const Vec gain_gradient = amplitude_gradient * (observed - a * amplitude);
            const Vec predicted_gradient = amplitude_gradient * (1.0F - (1.0F - j1) * factor);
            const Vec factor_gradient = gain_gradient * (1.0F - j1);
            const Vec j1_gradient =
                variance_gradient * prior - gain_gradient * factor - factor_gradient * presence;
            const Vec via_j1 = j1_gradient / (prior + noise);
            const Vec via_j2 = factor_gradient * (presence - 1.0F) / prior;
            const Vec prior_gradient = (variance_gradient - via_j1) * j1 - via_j2 * j2;

            ModelFrame* gradient = model_gradient + frame;
            vec_store(gradient->transition.cells + k,
                      predicted_gradient * amplitude + 2.0F * prior_gradient * a * variance);
            vec_store(gradient->driving.cells + k, prior_gradient + via_j2);
            vec_store(gradient->noise.cells + k, via_j1 * (1.0F - j1));
            vec_store(gradient->presence.cells + k, factor_gradient * (j2 - j1));
            vec_store(state_gradient.amplitude.cells + k, predicted_gradient * a);
            vec_store(state_gradient.error_variance.cells + k, prior_gradient * a * a);
        }
    }
}
