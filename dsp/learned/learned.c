#include "learned.h"

#include "array.h"

static const float treble_margin = 1.5F;
// What each bin may keep of loud, steady noise, up to about 280 Hz.
static const float room_tone_gains[] = {0.25F, 0.25F, 0.2F,  0.14F, 0.1F,
                                        0.07F, 0.05F, 0.05F, 0.05F, 0.05F};

void learned_init(Learned* learned) {
    band_map_init(&learned->band_map);
}

void learned_reset(Learned* learned, size_t spectrum_bin_count) {
    cues_reset(&learned->cues, spectrum_bin_count);
    learned->state = (NetworkState){0};
}

size_t learned_estimate(Learned* learned, const Analyser* analyser, bool low_latency,
                        const float* noise_weight, KalmanModel model) {
    const KernelLevel level = analyser->options.level;
    const Weights* weights = weights_embedded();
    Cues* cues = &learned->cues;
    float advice[ADVICE_COUNT];
    KERNEL_AT(level, cues_update)(cues, analyser, low_latency);
    KERNEL_AT(level, network_step)(weights, &learned->state, cues->frame, advice);
    head_spread_advice(&learned->band_map, advice, &learned->advice);
    KERNEL_AT(level, head_estimate)
    (weights->head, &learned->advice, &cues->bins, noise_weight, cues->bin_count, model);
    return cues->bin_count;
}

void learned_govern_treble(const Learned* learned, const Analyser* analyser, float* removal) {
    // 5 to 7.5 kHz where the rate has them, weighted by how far each bin stands above the noise.
    const size_t modelled_count = learned->cues.bin_count;
    const size_t first = modelled_count * 10 / 16;
    const size_t count = modelled_count * 5 / 16;
    const KernelLevel level = analyser->options.level;
    const float* whitened = analyser->whitened + first;
    const float whole = KERNEL_AT(level, array_sum)(whitened, count);
    const float removed = KERNEL_AT(level, array_dot)(whitened, removal + first, count);
    const float least = whole > 0.0F ? 1.0F - treble_margin * (1.0F - removed / whole) : 1.0F;
    for (size_t k = modelled_count; k < analyser->bin_count; ++k) {
        removal[k] = removal[k] > least ? removal[k] : least;
    }
}

void learned_govern_bass(const Learned* learned, const Analyser* analyser, bool hum,
                         float* removal) {
    // Until then the tracker may hold a voice's bass for noise.
    if (analyser->tracker.frame_count < analyser->tracker.settings.doubt_frames) {
        return;
    }
    for (size_t k = 0; k < sizeof room_tone_gains / sizeof *room_tone_gains; ++k) {
        // The first pass lags at an onset, where the frame's own excess speaks instead.
        const float onset = 0.3F * (analyser->whitened[k] - 2.5F);
        const float speech = fmaxf(1.5F * analyser->first_pass[k], onset);
        // Above 1 where the noise is 23 dB or more below the running level.
        const float faintness =
            0.005F * learned->cues.level * learned->cues.level / analyser->tracker.noise[k];
        const float room_tone = hum ? 0.0F : room_tone_gains[k] * fmaxf(faintness, 1.0F);
        const float most_gain = fmaxf(speech, room_tone);
        removal[k] = fmaxf(removal[k], 1.0F - most_gain);
    }
}
