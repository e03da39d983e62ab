#ifndef KALM_CLASSIC_CONSTANTS_H
#define KALM_CLASSIC_CONSTANTS_H

#include "base/pi.h"

// Keeps variances, and so divisors, above zero in digital silence: -200 dBFS.
#define LEAST_VARIANCE 1e-20

#endif
