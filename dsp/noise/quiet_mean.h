// The mean power spectrum of a sound's quiet stretches, which leaves speech and knocks out.
//
// Frames are gathered into blocks. In each band the blocks are sorted by level into a few classes,
// and the mean is over the classes near the bottom. Of steady noise that is nearly every block.
#ifndef KALM_QUIET_MEAN_H
#define KALM_QUIET_MEAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct QuietMean QuietMean;

// Returns NULL when out of memory. quiet_mean_free accepts NULL.
QuietMean* quiet_mean_new(size_t bin_count);
void quiet_mean_free(QuietMean* quiet);

// Both real-time.
void quiet_mean_reset(QuietMean* quiet);

// Takes in a frame of finite powers. Returns whether it has written `mean`, which it does for
// every frame of the first block and then at each block's end.
bool quiet_mean_add(QuietMean* quiet, const float* power, float* mean);

#endif
