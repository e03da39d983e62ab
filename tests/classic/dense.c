#include "dense.h"

#include "check.h"

#include <math.h>
#include <string.h>

Matrix matrix_zero(size_t rows, size_t columns) {
    CHECK(rows <= DENSE_MAX && columns <= DENSE_MAX);
    return (Matrix){.rows = rows, .columns = columns};
}

Matrix matrix_identity(size_t size) {
    Matrix matrix = matrix_zero(size, size);
    for (size_t i = 0; i < size; ++i) {
        matrix.at[i][i] = 1;
    }
    return matrix;
}

Matrix matrix_unit_column(size_t size, size_t index) {
    Matrix matrix = matrix_zero(size, 1);
    matrix.at[index][0] = 1;
    return matrix;
}

Matrix matrix_transposed(Matrix matrix) {
    Matrix result = matrix_zero(matrix.columns, matrix.rows);
    for (size_t i = 0; i < matrix.rows * matrix.columns; ++i) {
        const size_t row = i / matrix.columns;
        result.at[i % matrix.columns][row] = matrix.at[row][i % matrix.columns];
    }
    return result;
}

Matrix matrix_scaled(Matrix matrix, double factor) {
    return matrix_sum(matrix_zero(matrix.rows, matrix.columns), factor, matrix);
}

Matrix matrix_sum(Matrix first, double factor, Matrix second) {
    CHECK(first.rows == second.rows && first.columns == second.columns);
    for (size_t i = 0; i < first.rows; ++i) {
        for (size_t j = 0; j < first.columns; ++j) {
            first.at[i][j] += factor * second.at[i][j];
        }
    }
    return first;
}

Matrix matrix_product(Matrix first, Matrix second) {
    CHECK(first.columns == second.rows);
    Matrix result = matrix_zero(first.rows, second.columns);
    for (size_t i = 0; i < first.rows; ++i) {
        for (size_t k = 0; k < first.columns; ++k) {
            for (size_t j = 0; j < second.columns; ++j) {
                result.at[i][j] += first.at[i][k] * second.at[k][j];
            }
        }
    }
    return result;
}

Matrix matrix_sandwich(Matrix outer, Matrix inner) {
    return matrix_product(matrix_product(outer, inner), matrix_transposed(outer));
}

// Gauss-Jordan elimination, each step as a product with an elementary matrix.
Matrix matrix_inverse(Matrix matrix) {
    const size_t size = matrix.rows;
    Matrix inverse = matrix_identity(size);
    for (size_t column = 0; column < size; ++column) {
        size_t pivot = column;
        for (size_t row = column; row < size; ++row) {
            pivot = fabs(matrix.at[row][column]) > fabs(matrix.at[pivot][column]) ? row : pivot;
        }
        Matrix swap = matrix_identity(size);
        swap.at[pivot][pivot] = swap.at[column][column] = 0;
        swap.at[pivot][column] = swap.at[column][pivot] = 1;
        matrix = matrix_product(swap, matrix);
        Matrix step = matrix_identity(size);
        for (size_t row = 0; row < size; ++row) {
            step.at[row][column] =
                (row == column ? 1 : -matrix.at[row][column]) / matrix.at[column][column];
        }
        matrix = matrix_product(step, matrix);
        inverse = matrix_product(step, matrix_product(swap, inverse));
    }
    return inverse;
}

void matrix_place_companion(Matrix* matrix, const KalmArModel* model, size_t offset, size_t size) {
    for (size_t i = 0; i < size; ++i) {
        matrix->at[offset][offset + i] = i < model->order ? model->coefficients[i] : 0;
        if (i > 0) {
            matrix->at[offset + i][offset + i - 1] = 1;
        }
    }
}

DenseKalman dense_kalman_new(size_t speech_size, size_t noise_size) {
    const size_t size = speech_size + noise_size;
    DenseKalman filter = {
        .speech_size = speech_size,
        .noise_size = noise_size,
        .transition = matrix_zero(size, size),
        .drive = matrix_zero(size, size),
        .sensor = matrix_zero(1, size),
        .state = matrix_zero(size, 1),
        .covariance = matrix_zero(size, size),
    };
    filter.sensor.at[0][0] = 1;
    if (noise_size > 0) {
        filter.sensor.at[0][speech_size] = 1;
    }
    return filter;
}

void dense_kalman_model(DenseKalman* filter, const KalmArModel* speech, const KalmArModel* noise,
                        double white_variance) {
    const size_t split = filter->speech_size;
    matrix_place_companion(&filter->transition, speech, 0, split);
    filter->drive.at[0][0] = speech->drive_variance;
    if (filter->noise_size > 0) {
        matrix_place_companion(&filter->transition, noise, split, filter->noise_size);
        filter->drive.at[split][split] = noise->drive_variance;
    }
    filter->white_variance = white_variance;
}

double dense_kalman_predict(DenseKalman* filter) {
    filter->state = matrix_product(filter->transition, filter->state);
    filter->covariance =
        matrix_sum(matrix_sandwich(filter->transition, filter->covariance), 1, filter->drive);
    const double variance =
        matrix_sandwich(filter->sensor, filter->covariance).at[0][0] + filter->white_variance;
    filter->gain = matrix_scaled(
        matrix_product(filter->covariance, matrix_transposed(filter->sensor)), 1 / variance);
    return matrix_product(filter->sensor, filter->state).at[0][0];
}

void dense_kalman_correct(DenseKalman* filter, double innovation) {
    filter->state = matrix_sum(filter->state, innovation, filter->gain);
    const Matrix kept = matrix_sum(matrix_identity(filter->state.rows), -1,
                                   matrix_product(filter->gain, filter->sensor));
    filter->covariance = matrix_product(kept, filter->covariance);
}

KalmArModel random_model(unsigned order, Random* random) {
    KalmArModel model = {.order = order, .drive_variance = 0.1 + random_uniform(random)};
    for (unsigned stage = 0; stage < order; ++stage) {
        const KalmArModel lower = model;
        const double reflection = (1.8 * random_uniform(random) - 0.9) / sqrt(1 + stage / 2.0);
        for (unsigned i = 0; i < stage; ++i) {
            model.coefficients[i] -= reflection * lower.coefficients[stage - 1 - i];
        }
        model.coefficients[stage] = reflection;
    }
    return model;
}

void add_ar_process(float* signal, size_t count, const KalmArModel* model, Random* random) {
    double past[KALM_MAX_AR_ORDER + 1] = {0};
    for (size_t n = 0; n < count; ++n) {
        double sample = sqrt(model->drive_variance) * random_normal(random);
        for (unsigned i = 0; i < model->order; ++i) {
            sample += model->coefficients[i] * past[i];
        }
        memmove(past + 1, past, model->order * sizeof *past);
        past[0] = sample;
        signal[n] += (float)sample;
    }
}
