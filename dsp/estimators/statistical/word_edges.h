// Finds the soft beginnings and ends of words, where each bin alone is too weak to pass for speech.
// Once a pause has shown the noise to be steady, a frame's excess over it can only be the voice.
#ifndef KALM_WORD_EDGES_H
#define KALM_WORD_EDGES_H

#include "speech/analyser.h"

typedef enum {
    WORD_EDGES_UNSURE, // the noise is not known to be steady
    WORD_EDGES_PAUSE,  // it is, and nothing has stood out of it lately
    WORD_EDGES_WORD,   // something does, or did a moment ago
} WordEdgesState;

// Starts zeroed.
typedef struct {
    WordEdgesState state;
    float calm_share;         // of recent frames, those that matched the tracked noise
    float pause_noise;        // the tracked noise's total in the last long, calm pause
    unsigned hops_since_calm; // since that pause
    unsigned hops_since_word;
    unsigned hops_in_word;
} WordEdges;

// Takes in a frame, whose power adds up to `power`. Returns how surely its excess is part of a
// word, from 0 to 1. Real-time.
float word_edges_update(WordEdges* edges, const Analyser* analyser, float power);

#endif
