#include "learned.h"

#include "base/array.h"

static const float treble_margin = 1.5F;

void learned_init(Learned* learned) {
    band_map_init(&learned->band_map);
}

void learned_reset(Learned* learned, size_t spectrum_bin_count) {
    cues_reset(&learned->cues, spectrum_bin_count);
    learned->state = (NetworkState){0};
    learned->hum = (Hum){0};
}

size_t learned_estimate(Learned* learned, const Analyser* analyser, bool low_latency,
                        const float* noise_weight, KalmanModel model) {
    const KernelLevel level = analyser->options.level;
    const Weights* weights = weights_embedded();
    Cues* cues = &learned->cues;
    float advice[ADVICE_COUNT];
    KERNEL_CALL(level, cues_update, cues, analyser, low_latency);
    KERNEL_CALL(level, network_step, weights, &learned->state, cues->frame, advice);
    head_spread_advice(&learned->band_map, advice, &learned->advice);
    KERNEL_CALL(level, head_estimate, weights->head, &learned->advice, &cues->bins, noise_weight,
                cues->bin_count, model);
    return cues->bin_count;
}

void learned_govern_treble(const Learned* learned, const Analyser* analyser, float* removal) {
    // 5 to 7.5 kHz where the rate has them, weighted by how far each bin stands above the noise.
    const size_t modelled_count = learned->cues.bin_count;
    const size_t first = modelled_count * 10 / 16;
    const size_t count = modelled_count * 5 / 16;
    const KernelLevel level = analyser->options.level;
    const float* whitened = analyser->whitened + first;
    const float whole = KERNEL_CALL(level, array_sum, whitened, count);
    const float removed = KERNEL_CALL(level, array_dot, whitened, removal + first, count);
    const float least = whole > 0.0F ? 1.0F - treble_margin * (1.0F - removed / whole) : 1.0F;
    for (size_t k = modelled_count; k < analyser->bin_count; ++k) {
        removal[k] = removal[k] > least ? removal[k] : least;
    }
}
