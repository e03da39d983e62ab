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
    Observation observations[KALM_MAX_CHANNELS];
    Bleed bleed; // of two channels only
    Room rooms[KALM_MAX_CHANNELS];
    Ramp bleed_amount;
    Ramp room_amount;
    // The spectra that were taken off the last frames, the newest first.
    float* removed[PREDICTOR_KEPT_FRAMES][KALM_MAX_CHANNELS];
    unsigned active_frames; // a bit for each of those that is valid, the newest lowest
    unsigned silent_frames; // in a row
} Predictor;

// Keeps the pointer, and takes its arrays from `buffers`.
void predictor_init(Predictor* predictor, const Stft* stft, size_t channel_count, Buffers* buffers);

// The rest is real-time. Reset comes first.
void predictor_reset(Predictor* predictor);

// Cleans the newest frame's spectra in place. Unless it `sounds`, they count as silence. Each
// amount is from 0 to 1, and is faded to. A part whose amount is 0 does no work, and forgets what
// it has learned.
void predictor_update(Predictor* predictor, float* const* spectra, bool sounds, float bleed_amount,
                      float room_amount);

// Each channel's spectrum that was taken off the frame of some age, or NULL if none was.
float* const* predictor_removed(const Predictor* predictor, size_t age);

#endif
