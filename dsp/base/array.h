// Kernels on plain arrays. Each takes exactly `count` elements.
#ifndef KALM_ARRAY_H
#define KALM_ARRAY_H

#include "kernels.h"

#include <stddef.h>

KERNEL_DECLARE(float, array_sum, const float* values, size_t count);

KERNEL_DECLARE(float, array_dot, const float* left, const float* right, size_t count);

// sum = the rows of `matrix`, each times its weight, added up. `sum` comes from buffers.h, as does
// the matrix, whose rows are `count` apart.
KERNEL_DECLARE(void, array_combine_rows, const float* matrix, const float* weights,
               size_t row_count, size_t count, float* sum);

#endif
