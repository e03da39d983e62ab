// Extracts the network's features from a frame. None depends on the input's level.
#ifndef KALM_EXTRACTOR_H
#define KALM_EXTRACTOR_H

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
    FEATURE_POWER,    // against the running level
    FEATURE_WHITENED, // against the tracked noise
    FEATURE_FIRST_PASS,
    FEATURE_ENVELOPE,
    FEATURE_COMB,
    FEATURE_RIPPLE, // power against the neighbours'
    // The turn of the phase from bin to bin, which tells when in the frame the sound came.
    FEATURE_TIME_COSINE,
    FEATURE_TIME_SINE,
    // Its turn since the last frame, which tells how far away a steady partial lies.
    FEATURE_PITCH_COSINE,
    FEATURE_PITCH_SINE,
    CELL_FEATURE_COUNT,
} CellFeature;

// What holds for the whole frame.
typedef enum {
    CONDITION_LOW_LATENCY,
    CONDITION_WARM_UP,    // falls from 1 after a reset
    CONDITION_NOISE_TYPE, // one for each KalmNoiseType
    CONDITION_DEREVERB = CONDITION_NOISE_TYPE + NOISE_TYPE_COUNT,
    CONDITION_COUNT = 16,
} Condition;

typedef struct {
    float bands[BAND_COUNT][CELL_FEATURE_COUNT][CELLS_PER_BAND];
} CellFeatures;

// Where a kernel finds a feature of `cell` and of those after it in the band.
#define CELL_FEATURE(features, feature, cell)                                                      \
    (&(features)->bands[(cell) / CELLS_PER_BAND][feature][(cell) % CELLS_PER_BAND])

typedef struct {
    CellFeatures cells;
    float conditions[CONDITION_COUNT];
    float whitened[CELL_COUNT]; // the power over the noise, which the filter observes
} FrameFeatures;

// What is known of a frame besides its analysis.
typedef struct {
    float* const* spectra;
    size_t channel_count;
    bool low_latency;
    KalmNoiseType noise_type;
    float dereverb; // from 0 to 1
} FeatureSource;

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
} Extractor;

void extractor_init(Extractor* extractor, const Stft* stft);

// Both real-time. Reset comes first.
void extractor_reset(Extractor* extractor);

KERNEL_DECLARE(void, extractor_update, Extractor* extractor, const Analyser* analyser,
               const FeatureSource* source, FrameFeatures* frame);

#endif
