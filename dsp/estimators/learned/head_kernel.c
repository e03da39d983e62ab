#include "head.h"

static Vec bounded_exp(Vec x) {
    return vec_exp(vec_clamp(x, -HEAD_LOG_LIMIT, HEAD_LOG_LIMIT));
}

void KERNEL(head_estimate)(const HeadUnit units[HEAD_WIDTH], const Advice* advice,
                           const HeadView* view, KalmanModel model) {
    for (size_t cell = 0; cell < CELL_COUNT; cell += VEC_WIDTH) {
        Vec inputs[HEAD_INPUT_COUNT];
        head_load_inputs(advice, view, cell, inputs);
        Vec log_ratio =
            inputs[ADVICE_OFFSET] + inputs[ADVICE_SLOPE] * inputs[ADVICE_KIND_COUNT + CUE_RIPPLE];
        Vec transition = vec_splat(0.0F);
        Vec presence = vec_splat(0.0F);
        for (const HeadUnit* unit = units; unit < units + HEAD_WIDTH; ++unit) {
            const Vec activity = head_unit_activity(unit, inputs);
            log_ratio += unit->output[HEAD_LOG_RATIO] * activity;
            transition += unit->output[HEAD_TRANSITION] * activity;
            presence += unit->output[HEAD_PRESENCE] * activity;
        }
        const Vec log_noise = inputs[ADVICE_NOISE];
        vec_store(model.transition + cell, vec_sigmoid(transition));
        vec_store(model.driving + cell, bounded_exp(log_noise + log_ratio));
        vec_store(model.noise + cell, bounded_exp(log_noise));
        vec_store(model.presence + cell, vec_sigmoid(presence));
    }
}
