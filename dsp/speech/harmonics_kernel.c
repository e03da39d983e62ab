#include "harmonics.h"

#include "base/simd.h"

void KERNEL(harmonics_ripple)(const float* whitened_power, size_t count, float* ripple) {
    for (size_t k = 0; k < count; k += VEC_WIDTH) {
        const float* own = whitened_power + k;
        const Vec around = vec_load_sum_of_five(own);
        vec_store(ripple + k, vec_log((1.0F + vec_load(own)) / (1.0F + 0.2F * around)));
    }
}
