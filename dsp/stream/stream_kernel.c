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
