// AR models by the autocorrelation method. Each is stable, with a driving variance above 0.
#ifndef KALM_CLASSIC_AR_FIT_H
#define KALM_CLASSIC_AR_FIT_H

#include "base/array.h"
#include "kalm.h"

// Writes lags 0 to `order` of a frame's autocorrelation, per sample. All are real-time.
void ar_autocorrelate(KernelLevel level, const float* frame, size_t length, size_t order,
                      double* autocorrelation);

// The orders are at most KALM_MAX_AR_ORDER.
KalmArModel ar_fit_autocorrelation(const double* autocorrelation, unsigned order);
KalmArModel ar_fit_frame(KernelLevel level, const float* frame, size_t length, unsigned order);

#endif
