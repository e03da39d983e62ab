// Kim, Kwon and Kwon's (14): one receding-horizon FIR filter for each of two sources.
#include "admit.h"
#include "base/float_mode.h"
#include "fir_design.h"
#include "history.h"

#include <stdlib.h>

enum {
    MAX_TAPS = KALM_MAX_HORIZON_SAMPLES + 1,
};

struct KalmSeparator {
    size_t tap_count;
    double taps[2][MAX_TAPS];
    History mixture;
    float storage[HISTORY_STORAGE(MAX_TAPS)];
};

static bool is_valid(const KalmArModel* model) {
    if (model == NULL || model->order > KALM_MAX_AR_ORDER) {
        return false;
    }
    for (unsigned i = 0; i < model->order; ++i) {
        if (!isfinite(model->coefficients[i])) {
            return false;
        }
    }
    return isfinite(model->drive_variance) && model->drive_variance >= 0;
}

static KalmStatus design(KalmSeparator* separator, const FirProblem* problem) {
    double* scratch = malloc(FIR_DESIGN_SCRATCH(problem->horizon) * sizeof *scratch);
    if (scratch == NULL) {
        return KALM_ERROR_MEMORY;
    }
    FirProblem swapped = *problem;
    swapped.wanted = problem->other;
    swapped.other = problem->wanted;
    const FloatMode mode = float_mode_enter();
    const bool designed = fir_design(problem, scratch, separator->taps[0]) &&
                          fir_design(&swapped, scratch, separator->taps[1]);
    float_mode_leave(mode);
    free(scratch);
    return designed ? KALM_OK : KALM_ERROR_MODELS_ALIKE;
}

KalmStatus kalm_separator_new(const KalmArModel* first, const KalmArModel* second,
                              double white_variance, unsigned horizon_samples,
                              KalmSeparator** separator) {
    *separator = NULL;
    if (!is_valid(first) || !is_valid(second) || !isfinite(white_variance) || white_variance <= 0 ||
        horizon_samples > KALM_MAX_HORIZON_SAMPLES ||
        horizon_samples + 1 < first->order + second->order) {
        return KALM_ERROR_MODEL;
    }
    KalmSeparator* made = malloc(sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    const KalmStatus status =
        design(made, &(FirProblem){*first, *second, white_variance, horizon_samples});
    if (status != KALM_OK) {
        free(made);
        return status;
    }
    made->tap_count = horizon_samples + 1;
    kalm_separator_reset(made);
    *separator = made;
    return KALM_OK;
}

void kalm_separator_free(KalmSeparator* separator) {
    free(separator);
}

void kalm_separator_reset(KalmSeparator* separator) {
    history_start(&separator->mixture, separator->storage, separator->tap_count);
}

void kalm_separator_process(KalmSeparator* separator, const float* mixture, float* first,
                            float* second, size_t frame_count) {
    const FloatMode mode = float_mode_enter();
    for (size_t n = 0; n < frame_count; ++n) {
        const float* window = history_push(&separator->mixture, admit_sample(mixture[n]));
        double sums[2] = {0, 0};
        for (size_t i = 0; i < separator->tap_count; ++i) {
            sums[0] += separator->taps[0][i] * window[i];
            sums[1] += separator->taps[1][i] * window[i];
        }
        first[n] = (float)sums[0];
        second[n] = (float)sums[1];
    }
    float_mode_leave(mode);
}
