// A recording and the denoisers that it is played through. The caller supplies both, so that the
// same code serves plugins in a host and handles of kalm.h.
#ifndef KALM_OFFLINE_PLAYER_H
#define KALM_OFFLINE_PLAYER_H

#include "kalm.h"

#include <math.h>
#include <stdbool.h>

// Frames are interleaved, and always have all the recording's channels.
typedef struct {
    size_t rate_hz;
    size_t channel_count;

    // Gives the next frames, all finite, and their count. Fewer than were asked for is the end.
    size_t (*read)(void* source, double* frames, size_t frame_count);
    void* source;

    // Denoiser n has the channels from n * channels_per_denoiser on, and `run` touches no others.
    // The output is late by the latency, and may be NULL.
    size_t channels_per_denoiser;
    void (*run)(void* denoisers, size_t index, const double* input, double* output,
                size_t frame_count);
    float (*meter)(void* denoisers, size_t index, KalmMeter meter);
    void* denoisers;

    // How the denoisers are set.
    size_t latency_frames;
    KalmEstimator estimator;
    float reduction_db; // 0 when they are bypassed
    bool listens;       // they put out what is removed
} OfflinePlayer;

enum {
    OFFLINE_SPEECH_PERCENT = 50, // above this, the speech meter counts as a voice
};

static inline size_t offline_denoiser_count(const OfflinePlayer* player) {
    return player->channel_count / player->channels_per_denoiser;
}

static inline void offline_run_all(const OfflinePlayer* player, const double* input, double* output,
                                   size_t frame_count) {
    for (size_t i = 0; i < offline_denoiser_count(player); ++i) {
        player->run(player->denoisers, i, input, output, frame_count);
    }
}

static inline float offline_highest_meter(const OfflinePlayer* player, KalmMeter meter) {
    float highest = -INFINITY;
    for (size_t i = 0; i < offline_denoiser_count(player); ++i) {
        highest = fmaxf(highest, player->meter(player->denoisers, i, meter));
    }
    return highest;
}

static inline size_t offline_smaller(size_t first, size_t second) {
    return first < second ? first : second;
}

// Copy one channel out of interleaved frames, and back. `frames` points at its first sample.
// Mono has a loop of its own, which vectorises.
static inline void offline_take_channel(const double* frames, size_t channel_count, float* samples,
                                        size_t frame_count) {
    if (channel_count == 1) {
        for (size_t i = 0; i < frame_count; ++i) {
            samples[i] = (float)frames[i];
        }
        return;
    }
    for (size_t i = 0; i < frame_count; ++i) {
        samples[i] = (float)frames[i * channel_count];
    }
}

static inline void offline_put_channel(double* frames, size_t channel_count, const float* samples,
                                       size_t frame_count) {
    if (channel_count == 1) {
        for (size_t i = 0; i < frame_count; ++i) {
            frames[i] = samples[i];
        }
        return;
    }
    for (size_t i = 0; i < frame_count; ++i) {
        frames[i * channel_count] = samples[i];
    }
}

// How many samples of digital silence come first.
static inline size_t offline_leading_zeros(const double* samples, size_t count) {
    size_t i = 0;
    while (i < count && samples[i] == 0.0) {
        ++i;
    }
    return i;
}

#endif
