// Tells one sound in a stereo image from two microphones that each carry their own.
#ifndef KALM_PAIRING_H
#define KALM_PAIRING_H

#include "base/kernels.h"

#include <stddef.h>

enum {
    // About 125 Hz to 4 kHz.
    PAIRING_FIRST_BIN = 4,
    PAIRING_BIN_COUNT = 120,
};

// Running means in each bin.
typedef struct {
    float powers[2][PAIRING_BIN_COUNT];
    float cross_real[PAIRING_BIN_COUNT];
    float cross_imaginary[PAIRING_BIN_COUNT];
} PairSpectra;

// One channel, summed over the bins.
typedef struct {
    float power;     // of this frame
    float mean;      // the running mean
    float explained; // the part of that which is coherent with the other channel
} PairLevels;

// Starts zeroed, which is linked.
typedef struct {
    PairSpectra spectra;
    float floors[2]; // each channel's recent least power
    float recent[2]; // its power over the last few frames
    int votes;       // above 0 for one sound, below for two
    unsigned frame_count;
    bool is_split;
    // Settled at each split.
    size_t leader;     // the channel that the shared decision knows best
    bool floors_alike; // so one noise profile suits both
} Pairing;

// Takes in both channels' spectra of a whole frame. Real-time.
void pairing_update(Pairing* pairing, KernelLevel level, float* const spectra[2]);

KERNEL_DECLARE(void, pairing_measure, PairSpectra* means, float* const spectra[2],
               PairLevels levels[2]);

#endif
