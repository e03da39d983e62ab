// What both estimators start from: the noise estimate, the spectrum pre-whitened by it, and that
// spectrum's LPC envelope and harmonics.
#ifndef KALM_ANALYSER_H
#define KALM_ANALYSER_H

#include "base/options.h"
#include "base/simd.h"
#include "envelope.h"
#include "harmonics.h"
#include "noise/noise_tracker.h"

enum {
    ANALYSER_PAST_FRAMES = 4,
    // Up to about 24 kHz. Above that there is no speech, and only the noise is tracked.
    ANALYSER_MOST_BINS = 769,
};

typedef struct {
    KalmOptions options;
    size_t bin_count; // that are described; the tracker, `power` and `scratch` may have more
    NoiseTracker tracker;
    Envelope envelope;
    Harmonics harmonics;
    float* power;      // the frame's power density, written by the caller
    float* whitened;   // power over noise
    float* first_pass; // decision-directed speech power over noise
    float* cleaned;    // the whitened power after the first pass's Wiener gain
    float* scratch;
    // The frames before, the latest first, as far as analyser_remember has kept them.
    float* past_power[ANALYSER_PAST_FRAMES];
    float* past_whitened[ANALYSER_PAST_FRAMES];
    Buffers buffers;
} Analyser;

// Returns false when out of memory. analyser_release follows either way.
bool analyser_init(Analyser* analyser, size_t tracked_count, const KalmOptions* options);
void analyser_release(Analyser* analyser);

// The rest is real-time.
void analyser_reset(Analyser* analyser);

void analyser_set_tracking_time(Analyser* analyser, float seconds);

// Keeps `power` and `whitened` as the latest of the past.
void analyser_remember(Analyser* analyser);

// A view, for reading only, whose `power` and `whitened` are those of `age` frames ago.
Analyser analyser_as_of(const Analyser* analyser, size_t age);

// Lets the tracker see `power`. `fill` is the share of the window that holds anything but digital
// silence: 1 for a whole frame.
void analyser_track(Analyser* analyser, float fill);

// Fills in all the rest from `power` and the tracker's estimate.
void analyser_describe(Analyser* analyser);

// The power above the noise, smoothed over three bins by a triangle.
static inline Vec analyser_excess(const float* whitened) {
    const Vec around = vec_load(whitened - 1) + vec_load(whitened + 1);
    return vec_at_least(0.5F * vec_load(whitened) + 0.25F * around - 1.0F, 0.0F);
}

// Writes `whitened`, `first_pass` and `cleaned`.
KERNEL_DECLARE(void, analyser_whiten, const Analyser* analyser);

#endif
