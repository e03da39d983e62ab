#include "head.h"

typedef enum {
    OUTPUT_LOG_RATIO,
    OUTPUT_TRANSITION,
    OUTPUT_PRESENCE,
    OUTPUT_ROOM,
    OUTPUT_COUNT,
} Output;

enum {
    INPUT_COUNT = DECODED_KIND_COUNT + CELL_FEATURE_COUNT + HEAD_NEIGHBOUR_COUNT,
};

_Static_assert(sizeof(HeadWeights) ==
                   sizeof(float) * (HEAD_WIDTH * (INPUT_COUNT + 1 + OUTPUT_COUNT) + OUTPUT_COUNT),
               "layout.h has another head");

static Vec bounded_exp(Vec x) {
    const float log_limit = 20.0F;
    return vec_exp(vec_clamp(x, -log_limit, log_limit));
}

static void load_inputs(const Decoded* decoded, const HeadView* view, size_t cell,
                        Vec inputs[INPUT_COUNT]) {
    for (size_t kind = 0; kind < DECODED_KIND_COUNT; ++kind) {
        *inputs++ = vec_load(CELL_FEATURE(decoded, kind, cell));
    }
    for (size_t feature = 0; feature < CELL_FEATURE_COUNT; ++feature) {
        *inputs++ = vec_load(CELL_FEATURE(view->own, feature, cell));
    }
    for (size_t i = 0; i < HEAD_NEIGHBOUR_COUNT; ++i) {
        *inputs++ = vec_load(CELL_FEATURE(view->neighbours[i], FEATURE_WHITENED, cell));
    }
}

static Vec activation(const float weights[INPUT_COUNT], float bias, const Vec inputs[INPUT_COUNT]) {
    // Two sums, so that each addition need not wait for the one before.
    Vec even = bias + weights[0] * inputs[0];
    Vec odd = weights[1] * inputs[1];
    for (size_t i = 2; i < INPUT_COUNT; i += 2) {
        even += weights[i] * inputs[i];
        odd += weights[i + 1] * inputs[i + 1];
    }
    return vec_at_least(even + odd, 0.0F);
}

void KERNEL(head_estimate)(const HeadWeights* weights, const Decoded* decoded, const HeadView* view,
                           KalmanModel model, float dereverb, float* room_share) {
    for (size_t cell = 0; cell < CELL_COUNT; cell += VEC_WIDTH) {
        Vec inputs[INPUT_COUNT];
        load_inputs(decoded, view, cell, inputs);
        Vec outputs[OUTPUT_COUNT];
        for (size_t i = 0; i < OUTPUT_COUNT; ++i) {
            outputs[i] = vec_splat(weights->output_biases[i]);
        }
        for (size_t unit = 0; unit < HEAD_WIDTH; ++unit) {
            const Vec active = activation(weights->inputs[unit], weights->biases[unit], inputs);
            for (size_t i = 0; i < OUTPUT_COUNT; ++i) {
                outputs[i] += weights->outputs[unit][i] * active;
            }
        }
        const Vec ripple = inputs[DECODED_KIND_COUNT + FEATURE_RIPPLE];
        const Vec log_ratio = outputs[OUTPUT_LOG_RATIO] + inputs[DECODED_OFFSET] +
                              inputs[DECODED_RIPPLE_GAIN] * ripple;
        const Vec log_noise = inputs[DECODED_LOG_NOISE];
        vec_store(model.transition + cell, vec_sigmoid(outputs[OUTPUT_TRANSITION]));
        vec_store(model.driving + cell, bounded_exp(log_noise + log_ratio));
        vec_store(model.noise + cell, bounded_exp(log_noise));
        vec_store(model.presence + cell, vec_sigmoid(outputs[OUTPUT_PRESENCE]));
        if (dereverb > 0.0F) {
            vec_store(room_share + cell, dereverb * vec_sigmoid(outputs[OUTPUT_ROOM]));
        }
    }
}
