#include "bleed.h"

#include "base/array.h"

#include <math.h>

enum {
    // From about 90 Hz, above rumble.
    FIRST_SPEECH_BIN = 3,
};

// For each hop.
static const float fade_per_hop = 0.1F;
static const float misfit_memory = 0.97F;
static const float presence_memory = 0.97F;
static const float least_drift = 0.0003F;
static const float misfit_drift = 0.02F;
static const float prior_decay = 0.9F;
// Ratios of power.
static const float prior_share = 0.3F; // the taps' variances together, over the coupling
static const float least_missed_share = 0.03F;
static const float hopeless_misfit = 4.0F;
static const float confirming_error = 3.0F;
static const float surprising_error = 20.0F;
// What is left of the bleed is turned down gently under the own voice, and firmly without it.
static const float weight_in_speech = 0.6F;
static const float weight_in_pauses = 36.0F;

void bleed_init(Bleed* bleed, size_t bin_count, size_t microphone_count, KernelLevel level,
                Buffers* buffers) {
    const size_t count = bins_covered(bin_count);
    const Reach reach = {count / BAND_BINS, 0, MOST_TAPS};
    *bleed = (Bleed){.level = level, .bin_count = count, .microphone_count = microphone_count};
    for (size_t i = 0; i < microphone_count; ++i) {
        Microphone* microphone = &bleed->microphones[i];
        delay_line_init(&bleed->lines[i], reach, buffers);
        microphone->ringing = buffers_take(buffers, count);
        microphone->kept = buffers_take(buffers, count);
        for (size_t j = 0; j < microphone_count; ++j) {
            if (j != i) {
                taps_init(&microphone->leaks[j].taps, reach, buffers);
            }
        }
    }
    bleed->part = prediction_take(buffers, count);
    bleed->whole = prediction_take(buffers, count);
    bleed->applied = prediction_take(buffers, count);
    bleed->error = bins_take(buffers, count);
    bleed->precision = buffers_take(buffers, count);
}

static void forget(Leak* leak) {
    if (leak->has_learned) {
        taps_clear(&leak->taps);
    }
    *leak = (Leak){.taps = leak->taps};
}

void bleed_reset(Bleed* bleed) {
    talkers_reset(&bleed->talkers, bleed->microphone_count);
    for (size_t i = 0; i < bleed->microphone_count; ++i) {
        Microphone* microphone = &bleed->microphones[i];
        delay_line_clear(&bleed->lines[i]);
        buffer_fill(microphone->ringing, bleed->bin_count, 0.0F);
        buffer_fill(microphone->kept, bleed->bin_count, 0.0F);
        microphone->presence = 0.0F;
        microphone->misfit = 0.0F;
        for (size_t j = 0; j < bleed->microphone_count; ++j) {
            forget(&microphone->leaks[j]);
        }
    }
}

static void fade_in(Bleed* bleed, size_t index) {
    for (size_t j = 0; j < bleed->microphone_count; ++j) {
        Leak* leak = &bleed->microphones[index].leaks[j];
        if (leak->has_learned && bleed->talkers.overhearing[index][j].is_certain) {
            leak->share = fminf(leak->share + fade_per_hop, 1.0F);
        }
    }
}

// Returns whether any of the prediction is to be subtracted.
static bool predict(const Bleed* bleed, const DelayLine* lines, size_t index, float amount) {
    const size_t count = lines->reach.band_count * BAND_BINS;
    bool applies = false;
    prediction_clear(&bleed->whole, count);
    prediction_clear(&bleed->applied, count);
    for (size_t j = 0; j < bleed->microphone_count; ++j) {
        const Leak* leak = &bleed->microphones[index].leaks[j];
        if (!leak->has_learned) {
            continue;
        }
        KERNEL_CALL(bleed->level, taps_predict, &leak->taps, &lines[j], &bleed->part);
        KERNEL_CALL(bleed->level, prediction_add, &bleed->part, 1.0F, count, &bleed->whole);
        if (leak->share > 0.0F) {
            KERNEL_CALL(bleed->level, prediction_add, &bleed->part, amount * leak->share, count,
                        &bleed->applied);
            applies = true;
        }
    }
    return applies;
}

// A filter that misses much has a talker who moved, and so its weights are let drift faster.
static void learn(Bleed* bleed, size_t index, size_t talker, float power, float error) {
    Leak* leak = &bleed->microphones[index].leaks[talker];
    const float background = 2.0F * bleed->talkers.talkers[index].floor;
    leak->heard = misfit_memory * leak->heard + fmaxf(power, background);
    leak->missed = misfit_memory * leak->missed + fmaxf(error - background, 0.0F);
    const float misfit = leak->missed / (leak->heard + LEAST_POWER);
    if (misfit > hopeless_misfit) {
        forget(leak);
        return;
    }
    bleed->microphones[index].misfit = misfit;
    const Innovation innovation = {
        .error = bleed->error,
        .precision = bleed->precision,
        .drift =
            leak->has_learned ? least_drift + misfit_drift * fminf(misfit * misfit, 1.0F) : 1.0F,
        .prior =
            prior_share * (1.0F - prior_decay) * bleed->talkers.overhearing[index][talker].coupling,
        .prior_decay = prior_decay,
    };
    KERNEL_CALL(bleed->level, taps_update, &leak->taps, &bleed->lines[talker], &innovation);
    leak->has_learned = true;
}

static void clean(Bleed* bleed, size_t index, const Observation* observation, float power,
                  float amount) {
    Microphone* microphone = &bleed->microphones[index];
    const Talker* talkers = bleed->talkers.talkers;
    fade_in(bleed, index);
    const bool applies = predict(bleed, bleed->lines, index, amount);
    const float missed = fminf(fmaxf(2.0F * microphone->misfit, least_missed_share), 0.5F);
    const BleedResidue residue =
        KERNEL_CALL(bleed->level, bleed_compare, bleed, microphone, missed, observation);
    for (size_t j = 0; j < bleed->microphone_count && !talkers[index].is_talking; ++j) {
        if (talkers[j].is_talking) {
            learn(bleed, index, j, power, residue.error);
        }
    }
    // What the filters leave decides. The levels alone miss a soft word under a loud one, and take
    // a harmonic that rings in the room for a word.
    const float surprise = talkers[index].is_talking ? confirming_error : surprising_error;
    const bool is_present = residue.error > surprise * (residue.expected + talkers[index].floor);
    microphone->presence = is_present ? 1.0F : presence_memory * microphone->presence;
    if (applies) {
        KERNEL_CALL(bleed->level, bleed_subtract, bleed, observation);
        delay_line_replace_newest(&bleed->lines[index], observation->bins);
        const float absence = 1.0F - microphone->presence;
        // A soft word may have raised the misfit, so in speech that is not relied on.
        const float weight =
            weight_in_speech * powf(weight_in_pauses / weight_in_speech, absence * absence);
        KERNEL_CALL(bleed->level, bleed_suppress, bleed, microphone,
                    least_missed_share + absence * (missed - least_missed_share), observation,
                    amount * weight);
    }
}

// The listeners go first, so that a talker's references no longer hold that talker's voice.
static void choose_order(const Bleed* bleed, size_t order[KALM_MAX_MICROPHONES]) {
    for (unsigned turn = 0; turn < 2; ++turn) {
        for (size_t i = 0; i < bleed->microphone_count; ++i) {
            if (bleed->talkers.talkers[i].is_talking == (turn == 1)) {
                *order++ = i;
            }
        }
    }
}

void bleed_remove(Bleed* bleed, const Observation* observations, float amount) {
    float powers[KALM_MAX_MICROPHONES] = {0.0F};
    for (size_t i = 0; i < bleed->microphone_count; ++i) {
        powers[i] = KERNEL_CALL(bleed->level, array_sum, observations[i].power + FIRST_SPEECH_BIN,
                                BLEED_SPEECH_BINS - FIRST_SPEECH_BIN);
        delay_line_push(&bleed->lines[i], observations[i].bins);
    }
    talkers_update(&bleed->talkers, powers);
    size_t order[KALM_MAX_MICROPHONES] = {0};
    choose_order(bleed, order);
    for (const size_t* i = order; i < order + bleed->microphone_count; ++i) {
        clean(bleed, *i, &observations[*i], powers[*i], amount);
    }
}

void bleed_cancel(Bleed* bleed, DelayLine* lines, const Observation* observations, float amount) {
    for (size_t i = 0; i < bleed->microphone_count; ++i) {
        delay_line_push(&lines[i], observations[i].bins);
    }
    size_t order[KALM_MAX_MICROPHONES] = {0};
    choose_order(bleed, order);
    for (const size_t* i = order; i < order + bleed->microphone_count; ++i) {
        if (predict(bleed, lines, *i, amount)) {
            KERNEL_CALL(bleed->level, bleed_subtract, bleed, &observations[*i]);
            delay_line_replace_newest(&lines[*i], observations[*i].bins);
        }
    }
}
