// A picture of what changed: spectrograms before and after, levels and the reduction.
#ifndef KALM_RENDER_PLOT_H
#define KALM_RENDER_PLOT_H

#include "audio/target.h"
#include "core/aligner.h"

#include <offline/passages.h>

typedef struct Plot Plot;

// Fails in a build without cairo.
Plot* plot_new(int rate_hz, size_t channel_count, Failure* failure);

// Accepts NULL.
void plot_free(Plot* plot);

// Any length takes the same memory. noise_dbfs is NaN for a plugin that has no estimate.
void plot_add(Plot* plot, Stretch stretch, float noise_dbfs);

// Writes a PNG, on which the passages of music that were kept are marked.
bool plot_write(Plot* plot, const char* title, const MusicPassage* passages, size_t passage_count,
                Target* target, Failure* failure);

#endif
