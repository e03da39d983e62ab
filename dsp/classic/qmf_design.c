// Johnston's criterion: the least sum of reconstruction error and weighted stop-band energy.
// The filter is symmetric, so Gauss-Newton steps search for its first half.
#include "constants.h"
#include "linear_system.h"
#include "prototypes.h"

#include <math.h>
#include <stddef.h>

enum {
    HALF = QMF_TAPS / 2,
    STEPS = 20,
};

static const double stop_edge_rad = 0.7 * KALM_PI;
static const double stop_weight = 0.2;

static size_t fold(size_t tap) {
    return tap < HALF ? tap : QMF_TAPS - 1 - tap;
}

// The mean of cos(lag · ω) over 0 to π, counting the stop band alone.
static double stop_band_moment(double lag) {
    return lag == 0 ? 1 - stop_edge_rad / KALM_PI : -sin(lag * stop_edge_rad) / (lag * KALM_PI);
}

static void add_stop_band(double matrix[HALF * HALF]) {
    for (size_t i = 0; i < QMF_TAPS; ++i) {
        for (size_t j = 0; j < QMF_TAPS; ++j) {
            matrix[fold(i) * HALF + fold(j)] +=
                stop_weight * stop_band_moment((double)i - (double)j);
        }
    }
}

// The bank reconstructs when the autocorrelation is 1 at lag 0 and 0 at the other even lags.
static void add_even_lag(const double half[HALF], size_t lag, double matrix[HALF * HALF],
                         double vector[HALF]) {
    double gradient[HALF] = {0};
    double correlation = 0;
    for (size_t tap = lag; tap < QMF_TAPS; ++tap) {
        correlation += half[fold(tap)] * half[fold(tap - lag)];
        gradient[fold(tap)] += half[fold(tap - lag)];
        gradient[fold(tap - lag)] += half[fold(tap)];
    }
    // Near the present taps, the correlation of new taps is gradient · taps − correlation.
    const double target = correlation + (lag == 0 ? 1 : 0);
    const double weight = lag == 0 ? 1 : 2;
    for (size_t i = 0; i < HALF; ++i) {
        for (size_t j = 0; j < HALF; ++j) {
            matrix[i * HALF + j] += weight * gradient[i] * gradient[j];
        }
        vector[i] += weight * gradient[i] * target;
    }
}

void prototype_design_qmf(float taps[QMF_TAPS]) {
    double half[HALF] = {[HALF - 1] = sqrt(0.5)};
    for (int step = 0; step < STEPS; ++step) {
        double matrix[HALF * HALF] = {0};
        double next[HALF] = {0};
        add_stop_band(matrix);
        for (size_t lag = 0; lag < QMF_TAPS; lag += 2) {
            add_even_lag(half, lag, matrix, next);
        }
        if (!linear_system_solve(matrix, next, HALF)) {
            break;
        }
        for (size_t i = 0; i < HALF; ++i) {
            half[i] = next[i];
        }
    }
    for (size_t tap = 0; tap < QMF_TAPS; ++tap) {
        taps[tap] = (float)half[fold(tap)];
    }
}
