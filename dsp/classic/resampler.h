// Carries a signal from the host's rate down to a method's rate and back, with an exact delay.
#ifndef KALM_CLASSIC_RESAMPLER_H
#define KALM_CLASSIC_RESAMPLER_H

#include "base/array.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    RESAMPLER_REACH = 24, // inner samples on each side of a filter's centre
    RESAMPLER_UP_TAPS = 2 * RESAMPLER_REACH,
};

// A low-pass filter at step_count + 1 delays, evenly spread over one sample.
typedef struct {
    size_t tap_count;
    uint32_t step_count;
    float* taps;
} DelayTable;

typedef struct {
    KernelLevel level;
    uint32_t host_hz;
    uint32_t inner_hz;
    size_t inner_delay; // what the inner signal must be delayed by, between down and up
    DelayTable down;
    DelayTable up;
    uint32_t phase; // time since the latest inner sample, in 1 / host_hz of an inner sample
    bool ticked;    // the latest host frame brought an inner sample
} Resampler;

// The least latency that leaves room for inner_delay.
uint32_t resampler_latency_frames(uint32_t host_hz, uint32_t inner_hz, size_t inner_delay);

// The inner rate is at most the host's; at the same rate nothing is filtered. The whole trip
// takes latency_frames. False when out of memory; resampler_destroy is due either way.
bool resampler_init(Resampler* resampler, KernelLevel level, uint32_t host_hz, uint32_t inner_hz,
                    uint32_t latency_frames);

// Accepts a zeroed resampler.
void resampler_destroy(Resampler* resampler);

static inline bool resampler_is_direct(const Resampler* resampler) {
    return resampler->host_hz == resampler->inner_hz;
}

// Moves on by one host frame. This and the rest are real-time.
static inline void resampler_advance(Resampler* resampler) {
    resampler->phase += resampler->inner_hz;
    resampler->ticked = resampler->phase >= resampler->host_hz;
    resampler->phase -= resampler->ticked ? resampler->host_hz : 0;
}

// The inner sample of a tick, from a window of latency_frames + 1 host frames, newest first.
float resampler_down(const Resampler* resampler, const float* host_window);

// The present host frame, from a window of RESAMPLER_UP_TAPS inner samples, newest first.
float resampler_up(const Resampler* resampler, const float* inner_window);

// As resampler_up, by linear interpolation, for a signal that moves slowly.
static inline float resampler_up_slow(const Resampler* resampler, const float* inner_window) {
    const float earlier = inner_window[RESAMPLER_REACH];
    const float later = inner_window[RESAMPLER_REACH - 1];
    return earlier + (later - earlier) * ((float)resampler->phase / (float)resampler->host_hz);
}

#endif
