// A full tree of two-channel filter banks: Wu and Chen's QMF bank and Roy's wavelet packets.
#ifndef KALM_CLASSIC_FILTER_TREE_H
#define KALM_CLASSIC_FILTER_TREE_H

#include "base/array.h"
#include "history.h"

#include <stdbool.h>

enum {
    TREE_MAX_BANDS = 16,
    TREE_MAX_TAPS = 26,
};

typedef struct {
    History input;
    History bands; // low and high, interleaved
    float storage[2][HISTORY_STORAGE(TREE_MAX_TAPS)];
} TreeNode;

typedef struct {
    KernelLevel level;
    size_t tap_count;
    size_t band_count;
    float analysis[2][TREE_MAX_TAPS];  // low-pass, high-pass
    float synthesis[2][TREE_MAX_TAPS]; // for even and odd outputs
    TreeNode nodes[TREE_MAX_BANDS];    // node i feeds 2i and 2i + 1; the root is 1
    float block[TREE_MAX_BANDS];       // outputs yet to leave, replaced by inputs one by one
    size_t position;
    float bands[TREE_MAX_BANDS]; // a sample of each band, from low frequency to high
} FilterTree;

// The prototype is a low-pass of unit energy and even length; band_count is a power of two.
// Every function here is real-time.
void filter_tree_start(FilterTree* tree, KernelLevel level, const float* prototype,
                       size_t tap_count, size_t band_count);

static inline size_t filter_tree_delay(size_t tap_count, size_t band_count) {
    return (tap_count - 1) * (band_count - 1);
}

// Takes one sample. True once in band_count calls, when `bands` is new and may be changed.
bool filter_tree_push(FilterTree* tree, float sample);

// Gives one sample, synthesised from `bands`. Call it once after each push.
float filter_tree_pull(FilterTree* tree);

// The leaf of the tree that holds a band; its bits, from the top, choose the high-pass at each
// level. Decimating a high band mirrors it, hence the Gray code.
static inline size_t filter_tree_leaf(size_t band) {
    return band ^ (band >> 1U);
}

#endif
