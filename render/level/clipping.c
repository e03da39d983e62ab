#include "level/clipping.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    RECENT_COUNT = 3,
    LEAST_CLIPPED_PEAKS = 10, // normalising leaves a few at full scale too
};

// A lossy codec ripples a flat top, so it only stays near.
static const double near_full_scale = 0.99;
static const double near_peak = 0.98;
static const double faintest_peak = 0.1;
static const double least_corner = 0.005;

Clipping clipping_start(size_t channel_count, bool ends_at_full_scale, bool has_fine_steps) {
    return (Clipping){.channel_count = channel_count,
                      .ends_at_full_scale = ends_at_full_scale,
                      .has_fine_steps = has_fine_steps,
                      .recent = allocate(RECENT_COUNT * channel_count, sizeof(double)),
                      .peak = faintest_peak};
}

// A clipped peak is counted at its third sample.
static void judge(Clipping* clipping, const double* recent, double size) {
    if (near_peak * size > clipping->peak) {
        clipping->flat_count = 0;
    }
    clipping->peak = fmax(clipping->peak, size);
    clipping->flat_count += size >= near_peak * clipping->peak && recent[0] == size &&
                            recent[1] == size && recent[2] < (1 - least_corner) * size;
    clipping->full_scale_count +=
        fmin(size, fmin(recent[0], recent[1])) >= near_full_scale && recent[2] < near_full_scale;
}

void clipping_add(Clipping* clipping, const double* samples, size_t frame_count) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        for (size_t channel = 0; channel < clipping->channel_count; ++channel) {
            double* recent = clipping->recent + RECENT_COUNT * channel;
            const double size = fabs(*samples++);
            if (size >= faintest_peak) {
                judge(clipping, recent, size);
            }
            recent[2] = recent[1];
            recent[1] = recent[0];
            recent[0] = size;
        }
    }
}

uint64_t clipping_finish(Clipping* clipping) {
    free(clipping->recent);
    const uint64_t full = clipping->ends_at_full_scale ? clipping->full_scale_count : 0;
    const uint64_t flat = clipping->has_fine_steps ? clipping->flat_count : 0;
    const uint64_t count = full > flat ? full : flat;
    return count >= LEAST_CLIPPED_PEAKS ? count : 0;
}
