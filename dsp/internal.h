// Ways to build a denoiser that only tests and benchmarks need.
#ifndef KALM_INTERNAL_H
#define KALM_INTERNAL_H

#include "base/kernels.h"
#include "kalm.h"

// The gain tuning is switched off by its control.
typedef struct {
    KernelLevel level;      // must be available
    bool without_whitening; // fit the LPC envelope to the noisy spectrum as it is
    bool without_lpc;       // let each bin's own first-pass estimate stand in for the envelope
    bool without_tracking;  // keep the noise estimate of the first tenth of a second
    bool without_recursion; // carry no error variance over, so J2 is 1
    bool without_tones;     // cancel none
} KalmOptions;

KalmStatus kalm_new_with_options(double rate_hz, unsigned channel_count, const KalmOptions* options,
                                 Kalm** kalm);

#endif
