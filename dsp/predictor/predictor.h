// Subtracts what can be predicted from each frame: the other microphone's talker, then the room.
#ifndef KALM_PREDICTOR_H
#define KALM_PREDICTOR_H

#include "bank/stft.h"
#include "base/ramp.h"
#include "bleed.h"
#include "room.h"

enum {
    PREDICTOR_KEPT_FRAMES = 5,
};

typedef struct {
    const Stft* stft;
    size_t channel_count;
    size_t bin_count; // that it works on; the spectra that it gives out have no more
    Observation observations[KALM_MAX_CHANNELS];
    Bleed bleed; // of two channels only
    Room rooms[KALM_MAX_CHANNELS];
    Ramp bleed_amount;
    Ramp room_amount;
    // The spectra that were taken off the last frames, the newest first.
    float* removed[PREDICTOR_KEPT_FRAMES][KALM_MAX_CHANNELS];
    unsigned active_frames; // a bit for each of those that is valid, the newest lowest
    unsigned silent_frames; // in a row
    // For bleed at low latency, where frames are also played halfway between the hops.
    bool cancels;
    unsigned halfway_frames; // a bit for each that was taken in, the newest lowest
    DelayLine halfway_lines[KALM_MAX_CHANNELS];
    float* cancelled[KALM_MAX_CHANNELS];
} Predictor;

typedef struct {
    // Each is from 0 to 1, and is faded to.
    float bleed_amount;
    float room_amount;
    bool low_latency;
} PredictorSettings;

// Keeps the pointer, and takes its arrays from `buffers`.
void predictor_init(Predictor* predictor, const Stft* stft, size_t channel_count, Buffers* buffers);

// The rest is real-time. Reset comes first.
void predictor_reset(Predictor* predictor);

// Cleans the newest frame's spectra in place. Unless it `sounds`, they count as silence. A part
// whose amount is 0 does no work, and forgets what it has learned.
void predictor_update(Predictor* predictor, float* const* spectra, bool sounds,
                      const PredictorSettings* settings);

// Subtracts the predicted bleed from the frames that end half a hop after the newest, if the last
// update was for low latency.
void predictor_pass_halfway(Predictor* predictor, float* const* spectra);

// After either call at low latency: each channel's predicted bleed, which is the part of what was
// removed that is no gain. NULL if there is none.
float* const* predictor_cancelled(const Predictor* predictor);

// Each channel's spectrum that was taken off the frame of some age, or NULL if none was.
float* const* predictor_removed(const Predictor* predictor, size_t age);

#endif
