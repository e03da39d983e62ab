// What the network is told about a frame. Nothing here depends on the input's level.
#ifndef KALM_CUES_H
#define KALM_CUES_H

#include "bank/stft.h"
#include "cells.h"
#include "noise/noise_types.h"
#include "speech/analyser.h"

// Neighbouring cells make a band, and every band goes through the same layers.
enum {
    CELLS_PER_BAND = 8,
    BAND_COUNT = CELL_COUNT / CELLS_PER_BAND,
};

typedef enum {
    CUE_POWER,    // against the running level
    CUE_WHITENED, // against the tracked noise
    CUE_FIRST_PASS,
    CUE_ENVELOPE,
    CUE_COMB,
    CUE_RIPPLE, // power against the neighbours'
    // The turn of the phase from bin to bin, which tells when in the frame the sound came.
    CUE_TIME_COSINE,
    CUE_TIME_SINE,
    // Its turn since the last frame, which tells how far away a steady partial lies.
    CUE_PITCH_COSINE,
    CUE_PITCH_SINE,
    CELL_CUE_COUNT,
} CellCue;

typedef enum {
    SCENE_LOW_LATENCY,
    SCENE_YOUTH,      // falls from 1 after a reset
    SCENE_NOISE_TYPE, // one for each KalmNoiseType
    SCENE_CUE_COUNT = 16,
} SceneCue;

typedef struct {
    float bands[BAND_COUNT][CELL_CUE_COUNT][CELLS_PER_BAND];
} CellCues;

// Where a kernel finds a cue of `cell` and of those after it in the band.
#define CELL_CUE(cues, cue, cell)                                                                  \
    (&(cues)->bands[(cell) / CELLS_PER_BAND][cue][(cell) % CELLS_PER_BAND])

typedef struct {
    CellCues cells;
    float scene[SCENE_CUE_COUNT];
    float whitened[CELL_COUNT]; // the power over the noise, which the filter observes
} FrameCues;

// What is known of a frame besides its analysis.
typedef struct {
    float* const* spectra;
    size_t channel_count;
    bool low_latency;
    KalmNoiseType noise_type;
} CueSource;

typedef struct {
    float real[CELL_BIN_COUNT];
    float imaginary[CELL_BIN_COUNT];
} SplitSpectrum;

typedef struct {
    size_t present_count;   // of the cells, at this rate
    float centring[2];      // undoes the turn from bin to bin of a click in mid-frame
    SplitSpectrum hop_turn; // of a partial at each bin's centre
    SplitSpectrum expected[KALM_MAX_CHANNELS]; // the last frame, turned by that
    float level;
    float age_frames;
} Cues;

void cues_init(Cues* cues, const Stft* stft);

// Both real-time. Reset comes first.
void cues_reset(Cues* cues);

KERNEL_DECLARE(void, cues_update, Cues* cues, const Analyser* analyser, const CueSource* source,
               FrameCues* frame);

#endif
