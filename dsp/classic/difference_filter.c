#include "difference_filter.h"

#include "constants.h"

#include <math.h>

static double dot(const double* first, const double* second, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; ++i) {
        sum += first[i] * second[i];
    }
    return sum;
}

// Writes P·vector, and returns vectorᵀ·P·vector.
static double spread(const DifferenceFilter* filter, const double* vector, double* product) {
    for (size_t i = 0; i < filter->size; ++i) {
        product[i] = dot(filter->covariance[i], vector, filter->size);
    }
    return fmax(dot(vector, product, filter->size), 0);
}

// (17), (18) and (20). The variance in (18) is σe²; the printed σw²/σe² has no unit.
static void correct(DifferenceFilter* filter, const double* h, double difference,
                    double error_variance) {
    double row[SUBBAND_MAX_ORDER];
    const double precision = 1 / (spread(filter, h, row) + error_variance);
    const double innovation = difference - dot(h, filter->state, filter->size);
    for (size_t i = 0; i < filter->size; ++i) {
        filter->state[i] += row[i] * precision * innovation;
        for (size_t j = 0; j < filter->size; ++j) {
            filter->covariance[i][j] -= row[i] * row[j] * precision;
        }
    }
}

// (16) and (19), whose transition matrix is a companion matrix with this top row.
static void predict(DifferenceFilter* filter, const double* top_row, double input,
                    double drive_variance) {
    double row[SUBBAND_MAX_ORDER];
    const double carried = spread(filter, top_row, row);
    const double newest = dot(top_row, filter->state, filter->size) + input;
    for (size_t i = filter->size; i-- > 1;) {
        filter->state[i] = filter->state[i - 1];
        for (size_t j = 1; j < filter->size; ++j) {
            filter->covariance[i][j] = filter->covariance[i - 1][j - 1];
        }
    }
    for (size_t i = 1; i < filter->size; ++i) {
        filter->covariance[0][i] = row[i - 1];
        filter->covariance[i][0] = row[i - 1];
    }
    filter->state[0] = newest;
    filter->covariance[0][0] = carried + drive_variance;
}

double difference_filter_step(DifferenceFilter* filter, const KalmArModel* speech,
                              const KalmArModel* noise, const float* measurements) {
    const size_t size = filter->size;
    const double* a = speech->coefficients;
    const double error_variance =
        fmax(speech->drive_variance + noise->drive_variance, LEAST_VARIANCE);
    const double share = speech->drive_variance / error_variance;
    double h[SUBBAND_MAX_ORDER] = {0};
    double top_row[SUBBAND_MAX_ORDER] = {0};
    double difference = measurements[0]; // (15)
    for (size_t i = 0; i < size; ++i) {
        difference -= noise->coefficients[i] * measurements[i + 1];
        h[i] = a[i] - noise->coefficients[i];
        top_row[i] = a[i] - share * h[i];
    }
    filter->prediction_error = measurements[0] - dot(a, filter->state, size);
    correct(filter, h, difference, error_variance);
    const double estimate = filter->state[0];
    const double expected = dot(a, filter->state, size);
    predict(filter, top_row, share * difference, speech->drive_variance * (1 - share));
    filter->filtered_error = filter->state[0] - expected;
    return estimate;
}
