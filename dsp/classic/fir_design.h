// Kim, Kwon and Kwon's receding-horizon FIR filter: of all filters on the latest horizon + 1
// samples that are unbiased whatever the state before them, the one with the least error.
#ifndef KALM_CLASSIC_FIR_DESIGN_H
#define KALM_CLASSIC_FIR_DESIGN_H

#include "kalm.h"

#include <stdbool.h>

#define FIR_DESIGN_SCRATCH(horizon) (((size_t)(horizon) + 1) * ((size_t)(horizon) + 1))

// The signal is wanted + other + white noise.
typedef struct {
    KalmArModel wanted;
    KalmArModel other;
    double white_variance;
    size_t horizon; // from the sum of the orders less 1, to KALM_MAX_HORIZON_SAMPLES
} FirProblem;

// Writes the horizon + 1 taps that estimate the wanted source, newest sample first, using
// FIR_DESIGN_SCRATCH(horizon) doubles. False when the models are too alike. Real-time.
bool fir_design(const FirProblem* problem, double* scratch, double* taps);

#endif
