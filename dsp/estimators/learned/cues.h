// What the network is told about a frame. Nothing here depends on the input's level.
#ifndef KALM_CUES_H
#define KALM_CUES_H

#include "bands.h"
#include "speech/analyser.h"

// Where each part of the frame's cues starts.
enum {
    CUE_POWER = 0,                               // each band, against the running level
    CUE_WHITENED = CUE_POWER + BAND_COUNT,       // each band, against the noise
    CUE_ENVELOPE = CUE_WHITENED + BAND_COUNT,    // every fourth band
    CUE_VOICING = CUE_ENVELOPE + BAND_COUNT / 4, // every 500 Hz up to 4 kHz
    CUE_LOW_LATENCY = CUE_VOICING + 8,
    CUE_YOUTH, // falls from 1 after a reset
    FRAME_CUE_COUNT = 160,
};

typedef enum {
    BIN_CUE_WHITENED,
    BIN_CUE_WHITENED_BELOW,
    BIN_CUE_WHITENED_ABOVE,
    BIN_CUE_WHITENED_BEFORE,
    BIN_CUE_FIRST_PASS,
    BIN_CUE_COMB,
    BIN_CUE_RIPPLE, // power against its neighbours'
    BIN_CUE_ENVELOPE,
    BIN_CUE_COUNT,
} BinCue;

typedef struct {
    float rows[BIN_CUE_COUNT][MODELLED_BIN_COUNT];
} BinCues;

typedef struct {
    float frame[FRAME_CUE_COUNT];
    BinCues bins;
    size_t bin_count; // a multiple of 8; at low rates, the bins beyond it read as empty
    float level;
    float age_frames;
} Cues;

// Both real-time.
void cues_reset(Cues* cues, size_t spectrum_bin_count);

KERNEL_DECLARE(void, cues_update, Cues* cues, const Analyser* analyser, bool low_latency);

#endif
