// Plain dense matrices, and the papers' Kalman equations written out in them.
#ifndef KALM_TEST_DENSE_H
#define KALM_TEST_DENSE_H

#include "kalm.h"
#include "signals.h"

enum {
    DENSE_MAX = 36,
};

typedef struct {
    size_t rows;
    size_t columns;
    double at[DENSE_MAX][DENSE_MAX];
} Matrix;

Matrix matrix_zero(size_t rows, size_t columns);
Matrix matrix_identity(size_t size);
Matrix matrix_unit_column(size_t size, size_t index);
Matrix matrix_transposed(Matrix matrix);
Matrix matrix_scaled(Matrix matrix, double factor);
Matrix matrix_sum(Matrix first, double factor, Matrix second); // first + factor · second
Matrix matrix_product(Matrix first, Matrix second);
Matrix matrix_sandwich(Matrix outer, Matrix inner); // outer · inner · outerᵀ
Matrix matrix_inverse(Matrix matrix);

// Writes the model's companion matrix of this size on the diagonal, from `offset` on.
void matrix_place_companion(Matrix* matrix, const KalmArModel* model, size_t offset, size_t size);

typedef struct {
    size_t speech_size;
    size_t noise_size;
    Matrix transition;
    Matrix drive; // G Q Gᵀ
    Matrix sensor;
    double white_variance;
    Matrix state;
    Matrix covariance;
    Matrix gain;
} DenseKalman;

DenseKalman dense_kalman_new(size_t speech_size, size_t noise_size);
void dense_kalman_model(DenseKalman* filter, const KalmArModel* speech, const KalmArModel* noise,
                        double white_variance);
// Works out the gain too. Returns the predicted measurement.
double dense_kalman_predict(DenseKalman* filter);
void dense_kalman_correct(DenseKalman* filter, double innovation);

// A stable model with a driving variance from 0.1 to 1.1.
KalmArModel random_model(unsigned order, Random* random);

// Adds the model's process, from rest.
void add_ar_process(float* signal, size_t count, const KalmArModel* model, Random* random);

#endif
