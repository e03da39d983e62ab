#include "linear_system.h"

#include <math.h>

static void swap(double* first, double* second) {
    const double kept = *first;
    *first = *second;
    *second = kept;
}

static void move_pivot_up(double* matrix, double* vector, size_t size, size_t column) {
    size_t best = column;
    for (size_t row = column + 1; row < size; ++row) {
        if (fabs(matrix[row * size + column]) > fabs(matrix[best * size + column])) {
            best = row;
        }
    }
    for (size_t i = column; i < size; ++i) {
        swap(&matrix[column * size + i], &matrix[best * size + i]);
    }
    swap(&vector[column], &vector[best]);
}

static void eliminate_below(double* matrix, double* vector, size_t size, size_t column) {
    const double* pivot_row = matrix + column * size;
    for (size_t row = column + 1; row < size; ++row) {
        const double factor = matrix[row * size + column] / pivot_row[column];
        if (factor == 0) {
            continue; // most of a banded matrix
        }
        for (size_t i = column + 1; i < size; ++i) {
            matrix[row * size + i] -= factor * pivot_row[i];
        }
        vector[row] -= factor * vector[column];
    }
}

bool linear_system_solve(double* matrix, double* vector, size_t size) {
    for (size_t column = 0; column < size; ++column) {
        move_pivot_up(matrix, vector, size, column);
        if (!isnormal(matrix[column * size + column])) {
            return false;
        }
        eliminate_below(matrix, vector, size, column);
    }
    for (size_t row = size; row-- > 0;) {
        for (size_t i = row + 1; i < size; ++i) {
            vector[row] -= matrix[row * size + i] * vector[i];
        }
        vector[row] /= matrix[row * size + row];
        if (!isfinite(vector[row])) {
            return false;
        }
    }
    return true;
}
