#include "analyser.h"

#include "base/simd.h"

static const float first_pass_memory = 0.92F;

void KERNEL(analyser_whiten)(const Analyser* analyser) {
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
