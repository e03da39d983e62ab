#include "mixing.h"

#include "base/simd.h"

// A host's buffers have no slack, so these loops are left to the compiler's vectoriser.

void KERNEL(mixing_add_difference)(const float* restrict minuend, const float* restrict subtrahend,
                                   size_t count, float* restrict sums) {
    for (size_t i = 0; i < count; ++i) {
        sums[i] += minuend[i] - subtrahend[i];
    }
}

// Fused multiply-adds could round the vector loop and its remainder differently, which would make
// the output depend on the block size. This file is built without them.
void KERNEL(mixing_weigh)(const float* restrict input, float input_gain,
                          const float* restrict noise, float noise_gain, size_t count,
                          float* restrict output) {
    for (size_t i = 0; i < count; ++i) {
        output[i] = input_gain * input[i] + noise_gain * noise[i];
    }
}
