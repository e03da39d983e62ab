// Builds a denoiser with options, for tests and benchmarks.
#ifndef KALM_INTERNAL_H
#define KALM_INTERNAL_H

#include "base/options.h"
#include "kalm.h"

KalmStatus kalm_new_with_options(double rate_hz, unsigned channel_count, const KalmOptions* options,
                                 Kalm** kalm);

#endif
