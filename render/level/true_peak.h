// Peaks between the samples. libebur128's short filter reads up to 1.2 dB low for sound near half
// the rate, where speech at 8 or 16 kHz has much of it.
#ifndef KALM_RENDER_TRUE_PEAK_H
#define KALM_RENDER_TRUE_PEAK_H

#include <stddef.h>

enum {
    TRUE_PEAK_DELAY_FRAMES = 16,
};

typedef struct TruePeak TruePeak;

// The caller frees it with free().
TruePeak* true_peak_new(size_t channel_count);

// Takes interleaved frames. Returns the highest peak among as many frames that are older by the
// delay, or `least` if that is more. The higher `least` is, the less there is to do.
double true_peak_add(TruePeak* finder, const double* samples, size_t frame_count, double least);

#endif
