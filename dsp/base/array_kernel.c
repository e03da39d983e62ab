#include "array.h"

#include "simd.h"

float KERNEL(array_sum)(const float* values, size_t count) {
    Vec lanes = vec_splat(0.0F);
    size_t i = 0;
    for (; i + VEC_WIDTH <= count; i += VEC_WIDTH) {
        lanes += vec_load(values + i);
    }
    float sum = vec_sum(lanes);
    for (; i < count; ++i) {
        sum += values[i];
    }
    return sum;
}

float KERNEL(array_dot)(const float* left, const float* right, size_t count) {
    // Two sums, so that each addition need not wait for the one before.
    Vec even = vec_splat(0.0F);
    Vec odd = even;
    size_t i = 0;
    for (; i + 2 * VEC_WIDTH <= count; i += 2 * VEC_WIDTH) {
        even += vec_load(left + i) * vec_load(right + i);
        odd += vec_load(left + i + VEC_WIDTH) * vec_load(right + i + VEC_WIDTH);
    }
    float sum = vec_sum(even + odd);
    for (; i < count; ++i) {
        sum += left[i] * right[i];
    }
    return sum;
}

void KERNEL(array_combine_rows)(const float* matrix, const float* weights, size_t row_count,
                                size_t count, float* sum) {
    for (size_t i = 0; i < count; i += 2 * VEC_WIDTH) {
        Vec low = vec_splat(0.0F);
        Vec high = low;
        for (size_t row = 0; row < row_count; ++row) {
            low += weights[row] * vec_load(matrix + row * count + i);
            high += weights[row] * vec_load(matrix + row * count + i + VEC_WIDTH);
        }
        vec_store(sum + i, low);
        vec_store(sum + i + VEC_WIDTH, high);
    }
}
