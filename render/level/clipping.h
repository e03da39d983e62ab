// Tells whether a recording was clipped, as it streams by.
#ifndef KALM_RENDER_CLIPPING_H
#define KALM_RENDER_CLIPPING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t channel_count;
    bool ends_at_full_scale; // as all but float samples do
    bool has_fine_steps;     // a smooth peak is not flattened by rounding
    double* recent;          // the last three samples of each channel
    double peak;
    uint64_t full_scale_count;
    uint64_t flat_count; // at that peak, as when a clipped recording has been turned down
} Clipping;

Clipping clipping_start(size_t channel_count, bool ends_at_full_scale, bool has_fine_steps);
void clipping_add(Clipping* clipping, const double* samples, size_t frame_count);

// Releases it. Returns how many peaks were cut off, or 0 if they are too few to be sure.
uint64_t clipping_finish(Clipping* clipping);

#endif
