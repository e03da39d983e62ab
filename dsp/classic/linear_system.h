// Small dense linear systems.
#ifndef KALM_CLASSIC_LINEAR_SYSTEM_H
#define KALM_CLASSIC_LINEAR_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

// Solves matrix · x = vector, leaving x in vector and destroying the row-major matrix.
// Returns false when the matrix is singular. Real-time.
bool linear_system_solve(double* matrix, double* vector, size_t size);

#endif
