#include "level/true_peak.h"

#include "core/memory.h"

#include <math.h>

enum {
    TAPS = 2 * TRUE_PEAK_DELAY_FRAMES,
    OVERSAMPLING = 8,
};

// How far a peak can rise above the samples on both sides of it, in any sound but a contrived one.
static const double highest_overshoot = 3;

struct TruePeak {
    double weights[TAPS][OVERSAMPLING];
    size_t channel_count;
    size_t oldest;
    double rings[]
                [2 * TAPS]; // each sample is in a channel's ring twice, so any window is one piece
};

// A sinc in a Hann window.
TruePeak* true_peak_new(size_t channel_count) {
    TruePeak* finder = allocate(1, sizeof *finder + channel_count * sizeof finder->rings[0]);
    finder->channel_count = channel_count;
    for (int phase = 0; phase < OVERSAMPLING; ++phase) {
        for (int tap = 0; tap < TAPS; ++tap) {
            const double angle =
                M_PI * (tap + 1 - TRUE_PEAK_DELAY_FRAMES - (double)phase / OVERSAMPLING);
            const double window = 0.5 + 0.5 * cos(angle / TRUE_PEAK_DELAY_FRAMES);
            finder->weights[tap][phase] = angle == 0 ? 1 : window * sin(angle) / angle;
        }
    }
    return finder;
}

static double peak_in_the_middle(const TruePeak* finder, const double* window, double least) {
    const double* pair = window + TRUE_PEAK_DELAY_FRAMES - 1;
    if (highest_overshoot * fabs(pair[0]) <= least && highest_overshoot * fabs(pair[1]) <= least) {
        return least;
    }
    double sums[OVERSAMPLING] = {0};
    for (size_t tap = 0; tap < TAPS; ++tap) {
        for (size_t phase = 0; phase < OVERSAMPLING; ++phase) {
            sums[phase] += finder->weights[tap][phase] * window[tap];
        }
    }
    for (size_t phase = 0; phase < OVERSAMPLING; ++phase) {
        least = fmax(least, fabs(sums[phase]));
    }
    return least;
}

double true_peak_add(TruePeak* finder, const double* samples, size_t frame_count, double least) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const size_t newest = finder->oldest;
        finder->oldest = (newest + 1) % TAPS;
        for (size_t channel = 0; channel < finder->channel_count; ++channel) {
            double* ring = finder->rings[channel];
            ring[newest] = ring[newest + TAPS] = *samples++;
            least = peak_in_the_middle(finder, ring + finder->oldest, least);
        }
    }
    return least;
}
