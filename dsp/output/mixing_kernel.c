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

void KERNEL(mixing_add)(const float* restrict values, float gain, size_t count,
                        float* restrict sums) {
    for (size_t i = 0; i < count; ++i) {
        sums[i] += gain * values[i];
    }
}

void KERNEL(mixing_move_shares)(float* restrict spectrum, const float* restrict shares,
                                size_t bin_count, float* restrict target) {
    for (size_t k = 0; k < bin_count; ++k) {
        for (size_t i = 2 * k; i < 2 * k + 2; ++i) {
            const float moved = shares[k] * spectrum[i];
            target[i] += moved;
            spectrum[i] -= moved;
        }
    }
}

void KERNEL(mixing_measure_shares)(const float* kept, const float* removed, size_t bin_count,
                                   float* scratch, float* shares) {
    const float least_power = 1e-30F;
    KERNEL(mixing_weigh)(kept, 1.0F, removed, 1.0F, 2 * bin_count, scratch);
    for (size_t k = 0; k < bin_count; k += VEC_WIDTH) {
        const Vec before = vec_load_norms(scratch + 2 * k) + least_power;
        const Vec after = vec_min(vec_load_norms(kept + 2 * k) + least_power, before);
        vec_store(shares + k, 1.0F - vec_sqrt(after / before));
    }
}
