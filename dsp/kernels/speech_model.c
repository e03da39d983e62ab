#include "speech_model.h"

#include "simd.h"

static const float first_pass_memory = 0.94F;

void KERNEL(speech_model_whiten)(const Analyser* analyser) {
    const Analyser own = *analyser;
    for (size_t k = 0; k < own.bin_count; k += VEC_WIDTH) {
        const Vec whitened =
            vec_at_most(vec_load(own.power + k) / vec_load(own.tracker.noise + k), 1e8F);
        // Ephraim and Malah's decision-directed estimate.
        const Vec excess = vec_at_least(whitened - 1.0F, 0.0F);
        const Vec speech = excess + first_pass_memory * (vec_load(own.cleaned + k) - excess);
        const Vec wiener = speech / (1.0F + speech);
        vec_store(own.whitened + k, whitened);
        vec_store(own.first_pass + k, speech);
        vec_store(own.cleaned + k, wiener * wiener * whitened);
    }
}

void KERNEL(speech_model_ripple)(const float* whitened_power, size_t count, float* ripple) {
    for (size_t k = 0; k < count; k += VEC_WIDTH) {
        const float* own = whitened_power + k;
        const Vec around = vec_load(own - 2) + vec_load(own - 1) + vec_load(own) +
                           vec_load(own + 1) + vec_load(own + 2);
        vec_store(ripple + k, vec_log((1.0F + vec_load(own)) / (1.0F + 0.2F * around)));
    }
}

void KERNEL(speech_model_estimate)(const Analyser* analyser, const float* noise_weight,
                                   size_t first_bin, KalmanModel model) {
    const Analyser own = *analyser;
    for (size_t k = first_bin; k < own.bin_count; k += VEC_WIDTH) {
        const Vec excess = vec_at_least(vec_load(own.envelope.power + k) - 1.5F, 0.0F);
        vec_store(model.transition + k, vec_splat(0.7F));
        vec_store(model.driving + k, 1e-3F + vec_load(own.first_pass + k));
        vec_store(model.noise + k, vec_load(noise_weight + k));
        vec_store(model.presence + k, excess / (1.0F + excess));
    }
}
