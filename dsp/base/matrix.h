// Products of small matrices, for kernels. With constant sizes the compiler unrolls them.
#ifndef KALM_MATRIX_H
#define KALM_MATRIX_H

#include "simd.h"

#define MATRIX_INLINE static inline __attribute__((always_inline))

// rows × inner times inner × columns. The left factor may be a transposed view; the others' rows
// are `columns` apart. `rows` is a multiple of 8, and `columns` of 16.
typedef struct {
    size_t rows;
    size_t inner;
    size_t columns;
    size_t left_row_step;
    size_t left_inner_step;
} MatrixShape;

enum {
    MATRIX_MOST_TILE_ROWS = 8,
    // In plain C, these are what the compiler makes its own vectors of.
    MATRIX_TILE_VECTORS = VEC_WIDTH == 1 ? 8 : 2,
};

MATRIX_INLINE void matrix_tile(MatrixShape shape, size_t row_count, size_t vector_count,
                               const float* left, const float* right, const float* addend,
                               size_t at, float* result) {
    Vec sums[MATRIX_MOST_TILE_ROWS][MATRIX_TILE_VECTORS];
#pragma GCC unroll 16
    for (size_t n = 0; n < row_count * vector_count; ++n) {
        const size_t place = at + n / vector_count * shape.columns + n % vector_count * VEC_WIDTH;
        sums[n / vector_count][n % vector_count] =
            addend != NULL ? vec_load(addend + place) : vec_splat(0.0F);
    }
    for (size_t i = 0; i < shape.inner; ++i) {
#pragma GCC unroll 8
        for (size_t row = 0; row < row_count; ++row) {
            const float factor = left[row * shape.left_row_step + i * shape.left_inner_step];
            for (size_t v = 0; v < vector_count; ++v) {
                sums[row][v] += factor * vec_load(right + i * shape.columns + v * VEC_WIDTH);
            }
        }
    }
#pragma GCC unroll 16
    for (size_t n = 0; n < row_count * vector_count; ++n) {
        const size_t place = at + n / vector_count * shape.columns + n % vector_count * VEC_WIDTH;
        vec_store(result + place, sums[n / vector_count][n % vector_count]);
    }
}

MATRIX_INLINE void matrix_product_of(MatrixShape shape, const float* left, const float* right,
                                     const float* addend, float* result) {
    // As many sums as the registers hold.
    const size_t tile_rows = VEC_WIDTH == 16                        ? MATRIX_MOST_TILE_ROWS
                             : VEC_WIDTH > 1 && shape.rows % 6 == 0 ? 6
                                                                    : 4;
    const size_t tile_columns = MATRIX_TILE_VECTORS * VEC_WIDTH;
    for (size_t row = 0; row < shape.rows; row += tile_rows) {
        const float* rows = left + row * shape.left_row_step;
        size_t column = 0;
        for (; column + tile_columns <= shape.columns; column += tile_columns) {
            matrix_tile(shape, tile_rows, MATRIX_TILE_VECTORS, rows, right + column, addend,
                        row * shape.columns + column, result);
        }
        if (column < shape.columns) {
            matrix_tile(shape, tile_rows, 1, rows, right + column, addend,
                        row * shape.columns + column, result);
        }
    }
}

// result = addend + left right. `addend` may be NULL, or the result.
MATRIX_INLINE void matrix_product(size_t rows, size_t inner, size_t columns, const void* left,
                                  const void* right, const void* addend, void* result) {
    matrix_product_of((MatrixShape){rows, inner, columns, inner, 1}, left, right, addend, result);
}

// The same with the transpose of `left`, which is inner × rows.
MATRIX_INLINE void matrix_transposed_product(size_t rows, size_t inner, size_t columns,
                                             const void* left, const void* right,
                                             const void* addend, void* result) {
    matrix_product_of((MatrixShape){rows, inner, columns, 1, rows}, left, right, addend, result);
}

#endif
