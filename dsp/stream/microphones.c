// The bleed remover on its own, for more microphones than a denoiser has channels.
#include "kalm.h"

#include "bank/stft.h"
#include "base/float_mode.h"
#include "output/mixing.h"
#include "predictor/bleed.h"
#include "stream.h"

#include <stdlib.h>
#include <string.h>

struct KalmBleed {
    size_t count;
    Stft stft;
    Bleed bleed;
    Observation observations[KALM_MAX_MICROPHONES];
    float* inputs[KALM_MAX_MICROPHONES];   // a frame's length, then the incoming hop
    float* overlaps[KALM_MAX_MICROPHONES]; // of the bleed
    float* spectra[KALM_MAX_MICROPHONES];
    float* removed;
    size_t hop_position;
    Buffers buffers;
};

static bool build(KalmBleed* made, double rate_hz) {
    const Stft* stft = &made->stft;
    Buffers* buffers = &made->buffers;
    if (!stft_init(&made->stft, rate_hz, kernel_level_best())) {
        return false;
    }
    bleed_init(&made->bleed, stft->bin_count, made->count, stft->level, buffers);
    for (size_t i = 0; i < made->count; ++i) {
        observation_init(&made->observations[i], stft->bin_count, buffers);
        made->inputs[i] = buffers_take(buffers, stft->frame_length + stft->hop_length);
        made->overlaps[i] = buffers_take(buffers, stft->frame_length + stft->hop_length);
        made->spectra[i] = buffers_take(buffers, stft_spectrum_length(stft));
    }
    made->removed = buffers_take(buffers, stft_spectrum_length(stft));
    return !buffers->failed;
}

KalmStatus kalm_bleed_new(double rate_hz, unsigned microphone_count, KalmBleed** bleed) {
    *bleed = NULL;
    if (!(rate_hz >= KALM_MIN_RATE_HZ && rate_hz <= KALM_MAX_RATE_HZ)) {
        return KALM_ERROR_RATE;
    }
    if (microphone_count < 2 || microphone_count > KALM_MAX_MICROPHONES) {
        return KALM_ERROR_MICROPHONES;
    }
    KalmBleed* made = calloc(1, sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    made->count = microphone_count;
    const FloatMode mode = float_mode_enter();
    const bool is_built = build(made, rate_hz);
    float_mode_leave(mode);
    if (!is_built) {
        kalm_bleed_free(made);
        return KALM_ERROR_MEMORY;
    }
    kalm_bleed_reset(made);
    *bleed = made;
    return KALM_OK;
}

void kalm_bleed_free(KalmBleed* bleed) {
    if (bleed != NULL) {
        stft_release(&bleed->stft);
        buffers_free(&bleed->buffers);
        free(bleed);
    }
}

void kalm_bleed_reset(KalmBleed* bleed) {
    const size_t length = bleed->stft.frame_length + bleed->stft.hop_length;
    const FloatMode mode = float_mode_enter();
    bleed_reset(&bleed->bleed);
    float_mode_leave(mode);
    for (size_t i = 0; i < bleed->count; ++i) {
        observation_reset(&bleed->observations[i]);
        buffer_fill(bleed->inputs[i], length, 0.0F);
        buffer_fill(bleed->overlaps[i], length, 0.0F);
    }
    bleed->hop_position = 0;
}

static void finish_hop(KalmBleed* bleed) {
    const Stft* stft = &bleed->stft;
    for (size_t i = 0; i < bleed->count; ++i) {
        float* input = bleed->inputs[i];
        memmove(input, input + stft->hop_length, stft->frame_length * sizeof *input);
        stft_analyse(stft, STFT_MODE_NORMAL, input, bleed->spectra[i]);
        KERNEL_CALL(stft->level, observation_read, &bleed->observations[i], bleed->spectra[i]);
    }
    bleed_remove(&bleed->bleed, bleed->observations, 1.0F);
    for (size_t i = 0; i < bleed->count; ++i) {
        buffer_fill(bleed->removed, 2 * stft->bin_count, 0.0F);
        KERNEL_CALL(stft->level, observation_write, &bleed->observations[i], bleed->spectra[i],
                    bleed->removed);
        stft_synthesise(stft, STFT_MODE_NORMAL, bleed->removed, bleed->overlaps[i]);
    }
    bleed->hop_position = 0;
}

void kalm_bleed_process(KalmBleed* bleed, const float* const* inputs, float* const* outputs,
                        size_t frame_count) {
    const Stft* stft = &bleed->stft;
    const FloatMode mode = float_mode_enter();
    for (size_t done = 0; done < frame_count;) {
        const size_t position = bleed->hop_position;
        const size_t room = stft->hop_length - position;
        const size_t count = frame_count - done < room ? frame_count - done : room;
        for (size_t i = 0; i < bleed->count; ++i) {
            KERNEL_CALL(stft->level, stream_admit, inputs[i] + done, count,
                        bleed->inputs[i] + stft->frame_length + position);
        }
        for (size_t i = 0; i < bleed->count; ++i) {
            KERNEL_CALL(stft->level, mixing_weigh, bleed->inputs[i] + position, 1.0F,
                        bleed->overlaps[i] + position, -1.0F, count, outputs[i] + done);
        }
        bleed->hop_position += count;
        if (bleed->hop_position == stft->hop_length) {
            finish_hop(bleed);
        }
        done += count;
    }
    float_mode_leave(mode);
}

uint32_t kalm_bleed_latency_frames(const KalmBleed* bleed) {
    return (uint32_t)bleed->stft.frame_length;
}
