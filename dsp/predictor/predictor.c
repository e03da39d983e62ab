#include "predictor.h"

#include <string.h>

enum {
    FADE_FRAMES = 6,
    HALFWAY_BANDS = 16, // up to 8 kHz; above that, a gain does nearly as well in far less time
};

void predictor_init(Predictor* predictor, const Stft* stft, size_t channel_count,
                    Buffers* buffers) {
    const size_t bin_count = bins_covered(stft->bin_count);
    *predictor = (Predictor){.stft = stft, .channel_count = channel_count, .bin_count = bin_count};
    if (channel_count > 1) {
        bleed_init(&predictor->bleed, stft->bin_count, channel_count, stft->level, buffers);
        Reach reach = predictor->bleed.lines->reach;
        reach.band_count = reach.band_count < HALFWAY_BANDS ? reach.band_count : HALFWAY_BANDS;
        for (size_t channel = 0; channel < channel_count; ++channel) {
            delay_line_init(&predictor->halfway_lines[channel], reach, buffers);
            predictor->cancelled[channel] = buffers_take(buffers, 2 * bin_count);
        }
    }
    for (size_t channel = 0; channel < channel_count; ++channel) {
        observation_init(&predictor->observations[channel], stft->bin_count, buffers);
        room_init(&predictor->rooms[channel], stft->bin_count, stft->level, buffers);
        for (size_t age = 0; age < PREDICTOR_KEPT_FRAMES; ++age) {
            predictor->removed[age][channel] = buffers_take(buffers, 2 * bin_count);
        }
    }
}

void predictor_reset(Predictor* predictor) {
    ramp_aim(&predictor->bleed_amount, 0.0F, 0);
    ramp_aim(&predictor->room_amount, 0.0F, 0);
    predictor->active_frames = 0;
    predictor->silent_frames = 0;
    predictor->cancels = false;
    predictor->halfway_frames = 0;
}

// Takes a step of both fades, and starts afresh whatever has just been turned on.
static void fade(Predictor* predictor, float bleed_amount, float room_amount) {
    const bool had_bleed = predictor->bleed_amount.value > 0.0F;
    const bool had_room = predictor->room_amount.value > 0.0F;
    ramp_aim(&predictor->bleed_amount, predictor->channel_count > 1 ? bleed_amount : 0.0F,
             FADE_FRAMES);
    ramp_aim(&predictor->room_amount, room_amount, FADE_FRAMES);
    const bool starts_bleed = ramp_next(&predictor->bleed_amount) > 0.0F && !had_bleed;
    const bool starts_room = ramp_next(&predictor->room_amount) > 0.0F && !had_room;
    if (starts_bleed) {
        bleed_reset(&predictor->bleed);
    }
    for (size_t channel = 0; channel < predictor->channel_count; ++channel) {
        if (starts_room) {
            room_reset(&predictor->rooms[channel]);
        }
        if (!had_bleed && !had_room && (starts_bleed || starts_room)) {
            observation_reset(&predictor->observations[channel]);
        }
    }
}

static void age_removed(Predictor* predictor) {
    float* oldest[KALM_MAX_CHANNELS];
    memcpy(oldest, predictor->removed[PREDICTOR_KEPT_FRAMES - 1], sizeof oldest);
    memmove(predictor->removed + 1, predictor->removed,
            (PREDICTOR_KEPT_FRAMES - 1) * sizeof oldest);
    memcpy(predictor->removed[0], oldest, sizeof oldest);
    predictor->active_frames = (predictor->active_frames << 1U) % (1U << PREDICTOR_KEPT_FRAMES);
}

static void clean(Predictor* predictor, float* const* spectra) {
    const KernelLevel level = predictor->stft->level;
    Observation* observations = predictor->observations;
    for (size_t channel = 0; channel < predictor->channel_count; ++channel) {
        KERNEL_CALL(level, observation_read, &observations[channel], spectra[channel]);
    }
    if (predictor->bleed_amount.value > 0.0F) {
        bleed_remove(&predictor->bleed, observations, predictor->bleed_amount.value);
    }
    for (size_t channel = 0; channel < predictor->channel_count; ++channel) {
        if (predictor->cancels) {
            delay_line_compare_newest(&predictor->bleed.lines[channel],
                                      predictor->halfway_lines->reach.band_count, spectra[channel],
                                      predictor->cancelled[channel]);
        }
        if (predictor->room_amount.value > 0.0F) {
            room_remove(&predictor->rooms[channel], &observations[channel],
                        predictor->room_amount.value);
        }
        KERNEL_CALL(level, observation_write, &observations[channel], spectra[channel],
                    predictor->removed[0][channel]);
    }
    predictor->active_frames |= 1U;
}

void predictor_update(Predictor* predictor, float* const* spectra, bool sounds,
                      const PredictorSettings* settings) {
    fade(predictor, settings->bleed_amount, settings->room_amount);
    age_removed(predictor);
    predictor->halfway_frames <<= 1U;
    predictor->cancels = false;
    if (predictor->bleed_amount.value <= 0.0F && predictor->room_amount.value <= 0.0F) {
        return;
    }
    // Silence is taken in until the delay lines hold nothing else.
    predictor->silent_frames = sounds ? 0 : predictor->silent_frames;
    if (predictor->silent_frames == MOST_TAPS) {
        return;
    }
    predictor->silent_frames += !sounds;
    for (size_t channel = 0; !sounds && channel < predictor->channel_count; ++channel) {
        buffer_fill(spectra[channel], 2 * predictor->stft->bin_count, 0.0F);
    }
    predictor->cancels = settings->low_latency && predictor->bleed_amount.value > 0.0F;
    clean(predictor, spectra);
}

void predictor_pass_halfway(Predictor* predictor, float* const* spectra) {
    if (!predictor->cancels) {
        return;
    }
    const KernelLevel level = predictor->stft->level;
    Observation observations[KALM_MAX_CHANNELS];
    memcpy(observations, predictor->observations, sizeof observations);
    const bool has_gap = (predictor->halfway_frames & 2U) == 0;
    predictor->halfway_frames |= 1U;
    for (size_t channel = 0; channel < predictor->channel_count; ++channel) {
        if (has_gap) {
            delay_line_clear(&predictor->halfway_lines[channel]);
        }
        observations[channel].count = predictor->halfway_lines->reach.band_count * BAND_BINS;
        KERNEL_CALL(level, observation_peek, &observations[channel], spectra[channel]);
    }
    bleed_cancel(&predictor->bleed, predictor->halfway_lines, observations,
                 predictor->bleed_amount.value);
    for (size_t channel = 0; channel < predictor->channel_count; ++channel) {
        KERNEL_CALL(level, observation_write, &observations[channel], spectra[channel],
                    predictor->cancelled[channel]);
    }
}

float* const* predictor_cancelled(const Predictor* predictor) {
    return predictor->cancels ? predictor->cancelled : NULL;
}

float* const* predictor_removed(const Predictor* predictor, size_t age) {
    return ((predictor->active_frames >> age) & 1U) != 0 ? predictor->removed[age] : NULL;
}
