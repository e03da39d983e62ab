// Brings the inline functions of simd.h within a test's reach, at each kernel level.
#ifndef KALM_TEST_SIMD_PROBE_H
#define KALM_TEST_SIMD_PROBE_H

#include "base/kernels.h"

#include <stddef.h>

typedef enum {
    PROBE_EXP,
    PROBE_LOG,
    PROBE_SIGMOID,
} Probe;

// Both arrays come from buffers.h.
KERNEL_DECLARE(void, simd_probe, Probe probe, const float* inputs, size_t count, float* outputs);

#endif
