// Products of small matrices, for kernels. With constant sizes the compiler unrolls them.
#ifndef KALM_MATRIX_H
#define KALM_MATRIX_H

#include "simd.h"

#define MATRIX_INLINE static inline __attribute__((always_inline))

enum {
    MATRIX_MOST_TILE_ROWS = 6,
    // In plain C, these are what the compiler makes its own vectors of.
    MATRIX_TILE_VECTORS = VEC_WIDTH == 1 ? 8 : 2,
};

MATRIX_INLINE void matrix_tile(size_t rows, size_t inner, size_t columns, const float* left,
                               const float* right, const float* addend, size_t at, float* result) {
    Vec sums[MATRIX_MOST_TILE_ROWS][MATRIX_TILE_VECTORS];
#pragma GCC unroll 16
    for (size_t n = 0; n < rows * MATRIX_TILE_VECTORS; ++n) {
        const size_t row = n / MATRIX_TILE_VECTORS;
        const size_t v = n % MATRIX_TILE_VECTORS;
        sums[row][v] = addend != NULL ? vec_load(addend + at + row * columns + v * VEC_WIDTH)
                                      : vec_splat(0.0F);
    }
    for (size_t i = 0; i < inner; ++i) {
#pragma GCC unroll 8
        for (size_t row = 0; row < rows; ++row) {
            const float factor = left[row * inner + i];
            for (size_t v = 0; v < MATRIX_TILE_VECTORS; ++v) {
                sums[row][v] += factor * vec_load(right + i * columns + v * VEC_WIDTH);
            }
        }
    }
#pragma GCC unroll 16
    for (size_t n = 0; n < rows * MATRIX_TILE_VECTORS; ++n) {
        const size_t row = n / MATRIX_TILE_VECTORS;
        const size_t v = n % MATRIX_TILE_VECTORS;
        vec_store(result + at + row * columns + v * VEC_WIDTH, sums[row][v]);
    }
}

// result = addend + left right, where left is rows × inner and right is inner × columns. `rows` is
// a multiple of 4, and `columns` of 16. `addend` may be NULL, or the result.
MATRIX_INLINE void matrix_product(size_t rows, size_t inner, size_t columns, const void* left,
                                  const void* right, const void* addend, void* result) {
    // As many sums as the registers hold.
    const size_t tile_rows = VEC_WIDTH > 1 && rows % 6 == 0 ? MATRIX_MOST_TILE_ROWS : 4;
    for (size_t row = 0; row < rows; row += tile_rows) {
        for (size_t column = 0; column < columns; column += MATRIX_TILE_VECTORS * VEC_WIDTH) {
            matrix_tile(tile_rows, inner, columns, (const float*)left + row * inner,
                        (const float*)right + column, addend, row * columns + column, result);
        }
    }
}

#endif
