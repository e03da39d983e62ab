#include "microphones.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_FRAMES = 256,
};

// Silence for this long clears the frames that it predicts from, and leaves what it has learned.
static const double forgetting_s = 0.5;

struct OfflineMicrophones {
    OfflinePlayer player;
    KalmBleed* bleed;
    float blocks[KALM_MAX_MICROPHONES][BLOCK_FRAMES];
    double frames[KALM_MAX_MICROPHONES * BLOCK_FRAMES];
    double* delayed; // a ring of the input, for one who listens
    size_t delayed_count;
    size_t oldest;
};

KalmStatus offline_microphones_new(const OfflinePlayer* player, OfflineMicrophones** microphones) {
    *microphones = NULL;
    OfflineMicrophones* made = calloc(1, sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    made->player = *player;
    KalmStatus status =
        kalm_bleed_new((double)player->rate_hz, (unsigned)player->channel_count, &made->bleed);
    if (status == KALM_OK) {
        made->delayed_count =
            offline_microphones_player(made).latency_frames * player->channel_count;
        made->delayed = calloc(made->delayed_count, sizeof(double));
        status = made->delayed != NULL ? KALM_OK : KALM_ERROR_MEMORY;
    }
    if (status == KALM_OK) {
        *microphones = made;
    } else {
        offline_microphones_free(made);
    }
    return status;
}

void offline_microphones_free(OfflineMicrophones* microphones) {
    if (microphones != NULL) {
        kalm_bleed_free(microphones->bleed);
        free(microphones->delayed);
        free(microphones);
    }
}

// Leaves the result in `frames`, which may be the input.
static void remove_bleed(OfflineMicrophones* microphones, const double* input, size_t frame_count) {
    const size_t channels = microphones->player.channel_count;
    float* blocks[KALM_MAX_MICROPHONES] = {NULL};
    for (size_t c = 0; c < channels; ++c) {
        blocks[c] = microphones->blocks[c];
        offline_take_channel(input + c, channels, blocks[c], frame_count);
    }
    kalm_bleed_process(microphones->bleed, (const float* const*)blocks, blocks, frame_count);
    for (size_t c = 0; c < channels; ++c) {
        offline_put_channel(microphones->frames + c, channels, microphones->blocks[c], frame_count);
    }
}

void offline_microphones_prime(OfflineMicrophones* microphones, double length_s) {
    const OfflinePlayer* player = &microphones->player;
    const double blocks_per_s = (double)player->rate_hz / BLOCK_FRAMES;
    size_t count = BLOCK_FRAMES;
    for (size_t i = 0; count == BLOCK_FRAMES && (double)i < length_s * blocks_per_s; ++i) {
        count = player->read(player->source, microphones->frames, BLOCK_FRAMES);
        remove_bleed(microphones, microphones->frames, count);
    }
    for (size_t i = 0; (double)i < forgetting_s * blocks_per_s; ++i) {
        memset(microphones->frames, 0, sizeof microphones->frames);
        remove_bleed(microphones, microphones->frames, BLOCK_FRAMES);
    }
}

static void run_block(OfflineMicrophones* microphones, const double* input, double* output,
                      size_t frame_count) {
    const OfflinePlayer* player = &microphones->player;
    remove_bleed(microphones, input, frame_count);
    offline_run_all(player, microphones->frames, output, frame_count);
    for (size_t i = 0; player->listens && i < frame_count * player->channel_count; ++i) {
        if (output != NULL) {
            output[i] = microphones->delayed[microphones->oldest] - output[i];
        }
        microphones->delayed[microphones->oldest] = input[i];
        microphones->oldest = (microphones->oldest + 1) % microphones->delayed_count;
    }
}

static void run(void* denoisers, size_t index, const double* input, double* output,
                size_t frame_count) {
    (void)index;
    OfflineMicrophones* microphones = denoisers;
    for (size_t done = 0; done < frame_count; done += BLOCK_FRAMES) {
        const size_t offset = done * microphones->player.channel_count;
        run_block(microphones, input + offset, output != NULL ? output + offset : NULL,
                  offline_smaller(frame_count - done, BLOCK_FRAMES));
    }
}

static float meter(void* denoisers, size_t index, KalmMeter which) {
    (void)index;
    return offline_highest_meter(&((const OfflineMicrophones*)denoisers)->player, which);
}

OfflinePlayer offline_microphones_player(OfflineMicrophones* microphones) {
    OfflinePlayer player = microphones->player;
    player.channels_per_denoiser = player.channel_count;
    player.run = run;
    player.meter = meter;
    player.denoisers = microphones;
    player.latency_frames += kalm_bleed_latency_frames(microphones->bleed);
    return player;
}
