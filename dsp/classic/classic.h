// A way to build Classic that only tests and benchmarks need.
#ifndef KALM_CLASSIC_CLASSIC_H
#define KALM_CLASSIC_CLASSIC_H

#include "base/kernels.h"
#include "kalm.h"

// As kalm_classic_new, with a level that is available.
KalmStatus classic_new_at_level(double rate_hz, KernelLevel level, KalmClassic** classic);

#endif
