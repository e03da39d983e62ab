#include "method.h"

const Method* method_at(KalmMethod method) {
    static const Method* const methods[] = {
        [KALM_METHOD_ROY_PALIWAL] = &roy_paliwal_method,
        [KALM_METHOD_SUBBAND] = &subband_method,
        [KALM_METHOD_NON_ITERATIVE] = &non_iterative_method,
        [KALM_METHOD_ITERATIVE] = &iterative_method,
        [KALM_METHOD_SUBBAND_ITERATIVE] = &subband_iterative_method,
        [KALM_METHOD_SMOOTHER] = &smoother_method,
        [KALM_METHOD_FIR] = &fir_method,
    };
    return (unsigned)method <= KALM_METHOD_FIR ? methods[method] : NULL;
}

bool method_context_init(MethodContext* context, KernelLevel level) {
    context->level = level;
    if (!noise_model_init(&context->noise, level)) {
        return false;
    }
    noise_model_reset(&context->noise);
    prototype_design_qmf(context->qmf);
    prototype_design_symlet(context->symlet);
    for (size_t bin = 0; bin < NOISE_FRAME; ++bin) {
        double power = 0;
        for (size_t i = 0; i < QMF_TAPS; ++i) {
            for (size_t j = 0; j < QMF_TAPS; ++j) {
                const size_t turn = bin * (NOISE_FRAME + i - j) % NOISE_FRAME;
                power += (double)context->qmf[i] * context->qmf[j] * context->noise.cosines[turn];
            }
        }
        context->qmf_power[bin] = (float)power;
    }
    return true;
}
