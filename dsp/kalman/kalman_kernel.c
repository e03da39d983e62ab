#include "kalman.h"

#include "tuning.h"

void KERNEL(kalman_step)(KalmanState state, KalmanModel model, const float* whitened_power,
                         float depth, size_t bin_count, float* removal) {
    const float modelled_share = 1.0F - model.unmodelled_share;
    for (size_t k = 0; k < bin_count; k += VEC_WIDTH) {
        const Vec a = vec_load(model.transition + k);
        const Vec driving = vec_load(model.driving + k);
        const Vec noise = vec_load(model.noise + k);
        const Vec observed = kalman_observation(vec_load(whitened_power + k));

        const Vec predicted = a * vec_load(state.amplitude + k);
        const Vec carried = a * a * vec_load(state.error_variance + k);
        const Vec j1 = tuning_sensitivity(carried, driving, noise);
        const Vec j2 = tuning_robustness(carried, driving);
        const Vec gain = (1.0F - j1) * tuning_factor(j1, j2, vec_load(model.presence + k), depth);

        // The tuned gain feeds the state. The error variance is the untuned filter's, as in the
        // paper, so that the metrics keep their meaning.
        const Vec amplitude = predicted + gain * (observed - predicted);
        vec_store(state.amplitude + k, amplitude);
        vec_store(state.error_variance + k, j1 * (carried + driving));
        vec_store(removal + k, modelled_share * vec_clamp(1.0F - amplitude / observed, 0.0F, 1.0F));
    }
}
