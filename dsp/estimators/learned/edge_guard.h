// Keeps the soft beginnings and ends of words, where each bin alone is too weak to pass for speech.
//
// Once a pause has shown the noise to be steady, a frame's excess over that noise can only be the
// voice. The gains are then raised together until the output has most of that power.
//
// The network can tell a knock from a word, though not in its first moment. So it is overruled only
// briefly, and not at all for a while after a sound that turned out to be no word.
#ifndef KALM_EDGE_GUARD_H
#define KALM_EDGE_GUARD_H

#include "speech/analyser.h"

// Starts zeroed.
typedef struct {
    float calm_share;      // of recent frames, those that matched the tracked noise
    float steadiness;      // 1 in a long, calm pause, and fading over the talk that follows
    float activity;        // 1 when a frame stands out, and fading over a word's ending
    float evidence;        // much the same, but fading within a few frames
    float pause_noise;     // the tracked noise's total in that pause
    float refused_frames;  // since the last word, loud ones that the network took for noise
    float accepted_frames; // in a row, loud ones that it took for speech
    float wary_frames;     // for so long, it is not overruled
} EdgeGuard;

// Takes in a frame, and lowers its `removal` where that is called for. Real-time.
KERNEL_DECLARE(void, edge_guard_keep, EdgeGuard* edges, const Analyser* analyser, float* removal);

#endif
