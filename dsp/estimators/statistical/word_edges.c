#include "word_edges.h"

#include "base/array.h"

#include <math.h>

// These numbers were chosen on the phrases of tests/plugin/speech_survives.c.
enum {
    // From about 125 Hz: to 4 kHz for calm, and to 8 kHz for a word, which may be a sibilant.
    FIRST_BIN = 4,
    CALM_BIN_COUNT = 120,
    WORD_BIN_COUNT = 248,
    ONSET_HOPS = 30,     // 0.25 s
    ENDING_HOPS = 60,    // 0.5 s, which spans the closure before a last "t"
    TRUSTED_HOPS = 1900, // 15 s of talk
};

// Mean whitened powers. That of steady noise is 1.2.
static const float least_calm_power = 0.9F;
static const float most_calm_power = 1.65F;
static const float least_word_power = 1.85F;
static const float calm_step_per_hop = 0.02F;
static const float steady_calm_share = 0.85F;
// The tracker creeps up during a word, by up to the first factor. By the second, the noise has
// risen.
static const float most_creep = 3.3F;
static const float new_noise_rise = 8.0F;
// A frame's power over the noise, where an edge begins to stand out and where it surely does.
static const float faint_powers[] = {1.1F, 1.5F};
// And where a word that has begun needs less and less help.
static const float loud_powers[] = {4.0F, 10.0F};

static float ramp(float value, const float ends[2]) {
    return fminf(fmaxf((value - ends[0]) / (ends[1] - ends[0]), 0.0F), 1.0F);
}

static float mean_whitened(const Analyser* analyser, size_t most_count) {
    const size_t present_count = analyser->bin_count - FIRST_BIN;
    const size_t count = present_count < most_count ? present_count : most_count;
    return KERNEL_CALL(analyser->options.level, array_sum, analyser->whitened + FIRST_BIN, count) /
           (float)count;
}

static bool is_in_steady_pause(WordEdges* edges, const Analyser* analyser) {
    const float power = mean_whitened(analyser, CALM_BIN_COUNT);
    const bool is_calm = power > least_calm_power && power < most_calm_power;
    edges->calm_share += calm_step_per_hop * ((is_calm ? 1.0F : 0.0F) - edges->calm_share);
    return is_calm && edges->calm_share > steady_calm_share;
}

static WordEdgesState next_state(WordEdges* edges, const Analyser* analyser, float noise) {
    if (is_in_steady_pause(edges, analyser)) {
        edges->pause_noise = noise;
        edges->hops_since_calm = 0;
    } else if (edges->state == WORD_EDGES_UNSURE || ++edges->hops_since_calm > TRUSTED_HOPS ||
               noise > new_noise_rise * edges->pause_noise) {
        return WORD_EDGES_UNSURE;
    }
    const bool stands_out = mean_whitened(analyser, WORD_BIN_COUNT) > least_word_power;
    edges->hops_since_word = stands_out ? 0 : edges->hops_since_word + 1;
    const bool is_ending = edges->state == WORD_EDGES_WORD && edges->hops_since_word < ENDING_HOPS;
    return stands_out || is_ending ? WORD_EDGES_WORD : WORD_EDGES_PAUSE;
}

float word_edges_update(WordEdges* edges, const Analyser* analyser, float power) {
    const float tracked = KERNEL_CALL(analyser->options.level, array_sum, analyser->tracker.noise,
                                      analyser->bin_count);
    edges->state = next_state(edges, analyser, tracked);
    edges->hops_in_word = edges->state == WORD_EDGES_WORD ? edges->hops_in_word + 1 : 0;
    if (edges->state != WORD_EDGES_WORD) {
        return 0.0F;
    }
    const float noise = fminf(tracked, fmaxf(edges->pause_noise, tracked / most_creep));
    const float loudness =
        edges->hops_in_word > ONSET_HOPS ? ramp(power / noise, loud_powers) : 0.0F;
    return ramp(power / noise, faint_powers) * (1.0F - loudness);
}
