// Ways to build a denoiser that only tests, benchmarks and training need.
#ifndef KALM_OPTIONS_H
#define KALM_OPTIONS_H

#include "kernels.h"

// The gain tuning is switched off by its control.
typedef struct {
    KernelLevel level;      // must be available
    bool without_whitening; // fit the LPC envelope to the noisy spectrum as it is
    bool without_lpc;       // let each bin's own first-pass estimate stand in for the envelope
    bool without_tracking;  // keep the noise estimate of the first tenth of a second
    bool without_recursion; // carry no error variance over, so J2 is 1
    bool without_tones;     // cancel none
    const struct NetworkStandIn* stand_in; // or NULL; see estimators/learned/learned.h
} KalmOptions;

#endif
