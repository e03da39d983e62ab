// The caller's filter bank, as the canceller needs to know it.
#ifndef KALM_TONES_BANK_H
#define KALM_TONES_BANK_H

#include "base/kernels.h"

#include <stddef.h>

#define TONES_TURN_RADIANS 6.283185307179586

// A tone's squared amplitude over the density in its bin: twice the window's noise bandwidth.
#define TONES_SQUARE_PER_DENSITY_HZ 77.0F

// Keeps ratios of powers finite. It lies far below any sound.
#define TONES_LEAST_POWER 1e-24F

enum {
    TONES_HOPS_PER_FRAME = 4,
    // A tracker is corrected once a step, which is 16 ms.
    TONES_HOPS_PER_STEP = 2,
};

typedef struct {
    KernelLevel level;
    double rate_hz;
    double bin_hz;
    size_t hop_length;
} Bank;

static inline size_t bank_bin(const Bank* bank, double frequency_hz) {
    return (size_t)(frequency_hz / bank->bin_hz + 0.5);
}

// No tone is followed above this.
static inline double bank_top_hz(const Bank* bank) {
    const double below_half_rate_hz = 0.5 * bank->rate_hz - 2.0 * bank->bin_hz;
    const double audible_hz = 18000.0;
    return below_half_rate_hz < audible_hz ? below_half_rate_hz : audible_hz;
}

#endif
