#ifndef KALM_CLASSIC_ADMIT_H
#define KALM_CLASSIC_ADMIT_H

#include <math.h>

// NaN, Inf and anything above +120 dBFS count as silence.
static inline float admit_sample(float sample) {
    return fabsf(sample) <= 1e6F ? sample : 0.0F;
}

#endif
