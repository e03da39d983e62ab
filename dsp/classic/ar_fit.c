#include "ar_fit.h"

#include "constants.h"
#include "speech/lpc.h"

#include <math.h>

void ar_autocorrelate(KernelLevel level, const float* frame, size_t length, size_t order,
                      double* autocorrelation) {
    for (size_t lag = 0; lag <= order; ++lag) {
        const float sum = KERNEL_CALL(level, array_dot, frame, frame + lag, length - lag);
        autocorrelation[lag] = sum / (double)length;
    }
}

KalmArModel ar_fit_autocorrelation(const double* autocorrelation, unsigned order) {
    double error_filter[KALM_MAX_AR_ORDER + 1];
    const double error = lpc_levinson(autocorrelation, order, error_filter);
    KalmArModel model = {.order = order, .drive_variance = fmax(error, LEAST_VARIANCE)};
    for (unsigned i = 0; i < order; ++i) {
        model.coefficients[i] = -error_filter[i + 1];
    }
    return model;
}

KalmArModel ar_fit_frame(KernelLevel level, const float* frame, size_t length, unsigned order) {
    double autocorrelation[KALM_MAX_AR_ORDER + 1];
    ar_autocorrelate(level, frame, length, order, autocorrelation);
    return ar_fit_autocorrelation(autocorrelation, order);
}
