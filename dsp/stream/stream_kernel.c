#include "stream.h"

#include "base/simd.h"

// A host's buffers have no slack, so these loops are left to the compiler's vectoriser.

void KERNEL(stream_admit)(const float* restrict input, size_t count, float* restrict admitted) {
    const float loudest = 1e6F;
    for (size_t i = 0; i < count; ++i) {
        admitted[i] = fabsf(input[i]) <= loudest ? input[i] : 0.0F;
    }
}

void KERNEL(stream_subtract_from)(const float* restrict minuend, size_t count,
                                  float* restrict values) {
    for (size_t i = 0; i < count; ++i) {
        values[i] = minuend[i] - values[i];
    }
}

void KERNEL(stream_add_difference)(const float* restrict minuend, const float* restrict subtrahend,
                                   size_t count, float* restrict sums) {
    for (size_t i = 0; i < count; ++i) {
        sums[i] += minuend[i] - subtrahend[i];
    }
}

// Fused multiply-adds could round the vector loop and its remainder differently, which would make
// the output depend on the block size. This file is built without them.
void KERNEL(stream_mix)(const float* restrict input, float input_gain, const float* restrict noise,
                        float noise_gain, size_t count, float* restrict output) {
    for (size_t i = 0; i < count; ++i) {
        output[i] = input_gain * input[i] + noise_gain * noise[i];
    }
}
