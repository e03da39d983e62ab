#include "lpc.h"

#include <math.h>

double lpc_levinson(const double* autocorrelation, size_t order, double* a) {
    a[0] = 1.0;
    for (size_t i = 1; i <= order; ++i) {
        a[i] = 0.0;
    }
    double error = autocorrelation[0];
    if (!(error > 0.0)) {
        return 0.0;
    }
    for (size_t m = 1; m <= order; ++m) {
        double residual = 0.0;
        for (size_t i = 0; i < m; ++i) {
            residual += a[i] * autocorrelation[m - i];
        }
        const double reflection = -residual / error;
        if (!(fabs(reflection) < 1.0)) {
            break;
        }
        for (size_t i = 0; 2 * i <= m; ++i) {
            const double low = a[i];
            const double high = a[m - i];
            a[i] = low + reflection * high;
            a[m - i] = high + reflection * low;
        }
        error *= 1.0 - reflection * reflection;
    }
    return error;
}
