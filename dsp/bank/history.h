// One channel's recent input, with and without its steady tones.
#ifndef KALM_HISTORY_H
#define KALM_HISTORY_H

#include "base/buffers.h"

// The two pointers are at the hop that is coming in, and `past_length` samples lie before them.
typedef struct {
    float* input;
    float* residual; // the input less the tones
    size_t past_length;
    size_t hop_length;
    size_t moved_hops; // since the pointers were last taken back
} History;

// Takes its arrays from `buffers`.
void history_init(History* history, size_t past_length, size_t hop_length, Buffers* buffers);

// Both real-time.
void history_clear(History* history);

// Makes the incoming hop the newest of the past.
void history_advance(History* history);

#endif
