#include "word_endings.h"

#include "base/array.h"
#include "cells.h"

// These numbers were chosen on the phrases of tests/plugin/speech_survives.c.
enum {
    SYLLABLE_HOPS = 10,
    ENDING_HOPS = 60,
    CLOSURE_HOPS = 4,
    TAIL_HOPS = 4,
    BURST_HOPS = 7,
};

static const float least_syllable_share = 0.6F;
static const float carrying_share = 0.02F; // of the frame's power, for a bin to open in full
static const float driving_per_excess_power = 4.0F; // in units of the model's noise variance

// Of the power below 4 kHz, where cells are bins.
static float kept_share(const Analyser* analyser, KalmanModel model) {
    Vec kept = vec_splat(0.0F);
    Vec whole = vec_splat(NOISE_LEAST_POWER);
    for (size_t k = 0; k < SINGLE_CELL_COUNT; k += VEC_WIDTH) {
        const Vec power = vec_load(analyser->power + k);
        const Vec driving = vec_load(model.driving + k);
        kept += power * driving / (driving + vec_load(model.noise + k));
        whole += power;
    }
    return vec_sum(kept) / vec_sum(whole);
}

static void open_carrying_bins(const Analyser* analyser, float power, float in_word,
                               KalmanModel model) {
    for (size_t k = 0; k < SINGLE_CELL_COUNT; k += VEC_WIDTH) {
        const Vec carried = vec_load(analyser->power + k) / (carrying_share * power);
        const Vec sureness = in_word * vec_at_most(carried, 1.0F);
        const Vec excess = analyser_excess(analyser->whitened + k);
        const Vec added = driving_per_excess_power * excess * vec_load(model.noise + k);
        const Vec presence = vec_load(model.presence + k);
        vec_store(model.driving + k, vec_load(model.driving + k) + sureness * added);
        vec_store(model.presence + k, presence + sureness * (1.0F - presence));
    }
}

static unsigned one_less(unsigned hops) {
    return hops > 0 ? hops - 1 : 0;
}

void KERNEL(word_endings_keep)(WordEndings* endings, const Analyser* analyser, KalmanModel model) {
    const float power = KERNEL(array_sum)(analyser->power, analyser->bin_count);
    const bool was_closed = endings->edges.hops_since_word >= CLOSURE_HOPS;
    const float in_word = word_edges_update(&endings->edges, analyser, power);
    const bool is_kept = kept_share(analyser, model) > least_syllable_share;
    endings->kept_hops = is_kept ? endings->kept_hops + 1 : 0;
    endings->ending_hops =
        endings->kept_hops >= SYLLABLE_HOPS ? ENDING_HOPS : one_less(endings->ending_hops);
    const unsigned quiet_hops = endings->edges.hops_since_word;
    const bool is_release = was_closed && quiet_hops == 0 && endings->ending_hops > 0;
    endings->burst_hops = is_release ? BURST_HOPS : one_less(endings->burst_hops);
    const bool is_tail = quiet_hops > 0 && quiet_hops <= TAIL_HOPS && endings->ending_hops > 0;
    if (in_word > 0.0F && (is_tail || endings->burst_hops > 0)) {
        open_carrying_bins(analyser, power, in_word, model);
    }
}
