// Linear prediction.
#ifndef KALM_LPC_H
#define KALM_LPC_H

#include <stddef.h>

// Levinson-Durbin recursion on autocorrelation[0..order]. Writes the prediction-error filter
// A(z) = 1 + a[1] z^-1 + ... + a[order] z^-order, with a[0] = 1, and returns the error's power.
// It stops at the last order that is stable, so 1 / A(z) always is. Real-time.
double lpc_levinson(const double* autocorrelation, size_t order, double* a);

#endif
