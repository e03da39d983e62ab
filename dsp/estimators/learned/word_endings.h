// Keeps a word's fading tail and its last "t" or "k", where they hardly stand out of steady noise.
// It acts only within half a second of a syllable that the network kept, so never on a lone knock.
#ifndef KALM_WORD_ENDINGS_H
#define KALM_WORD_ENDINGS_H

#include "estimators/statistical/word_edges.h"
#include "kalman/kalman.h"

// Starts zeroed.
typedef struct {
    WordEdges edges;
    unsigned kept_hops;   // in a row, in which the model keeps most of the power
    unsigned ending_hops; // that are left since the last syllable
    unsigned burst_hops;  // that are left of a burst after a closure
} WordEndings;

// Takes in the analysis of the frame that `model` is for, and adds to the model. Real-time.
KERNEL_DECLARE(void, word_endings_keep, WordEndings* endings, const Analyser* analyser,
               KalmanModel model);

#endif
