#include "training.h"

// The slopes at the perceptron's outputs, and at one hidden unit, for all bins of a frame.
typedef struct {
    float outputs[HEAD_OUTPUT_COUNT][MODELLED_BIN_COUNT];
    float unit[MODELLED_BIN_COUNT];
    BinAdvice advice;
} Slopes;

void head_forward(size_t frame_count, const float* advice, const HeadUnit* units,
                  const BinCues* cues, ModelFrame* model) {
    BandMap map;
    band_map_init(&map);
    float ones[MODELLED_BIN_COUNT];
    for (size_t k = 0; k < MODELLED_BIN_COUNT; ++k) {
        ones[k] = 1.0F;
    }
    for (size_t frame = 0; frame < frame_count; ++frame) {
        BinAdvice spread;
        head_spread_advice(&map, advice + frame * ADVICE_COUNT, &spread);
        KERNEL(head_estimate)
        (units, &spread, cues + frame, ones, MODELLED_BIN_COUNT, model_of(model + frame));
    }
}

static Vec through_sigmoid(const BinRow* value, const BinRow* slope, size_t k) {
    const Vec result = vec_load(value->bins + k);
    return vec_load(slope->bins + k) * result * (1.0F - result);
}

static Vec through_bounded_exp(const BinRow* value, const BinRow* slope, size_t k) {
    const Vec result = vec_load(value->bins + k);
    const Vec inside = vec_splat(expf(HEAD_LOG_LIMIT - 0.01F));
    return vec_if_above(inside, vec_max(result, 1.0F / result), vec_load(slope->bins + k) * result,
                        vec_splat(0.0F));
}

static void start_slopes(const ModelFrame* model, const ModelFrame* slope, const BinCues* cues,
                         Slopes* slopes) {
    for (size_t k = 0; k < MODELLED_BIN_COUNT; k += VEC_WIDTH) {
        const Vec ratio = through_bounded_exp(&model->driving, &slope->driving, k);
        vec_store(slopes->outputs[HEAD_LOG_RATIO] + k, ratio);
        vec_store(slopes->outputs[HEAD_TRANSITION] + k,
                  through_sigmoid(&model->transition, &slope->transition, k));
        vec_store(slopes->outputs[HEAD_PRESENCE] + k,
                  through_sigmoid(&model->presence, &slope->presence, k));
        vec_store(slopes->advice.rows[ADVICE_OFFSET] + k, ratio);
        vec_store(slopes->advice.rows[ADVICE_SLOPE] + k,
                  ratio * vec_load(cues->rows[BIN_CUE_RIPPLE] + k));
        vec_store(slopes->advice.rows[ADVICE_NOISE] + k,
                  ratio + through_bounded_exp(&model->noise, &slope->noise, k));
        vec_store(slopes->advice.rows[ADVICE_FREE] + k, vec_splat(0.0F));
    }
}

static void back_through_outputs(const HeadUnit* unit, const BinAdvice* advice, const BinCues* cues,
                                 Slopes* restrict slopes, HeadUnit* unit_slope) {
    Vec sums[HEAD_OUTPUT_COUNT] = {0};
    for (size_t k = 0; k < MODELLED_BIN_COUNT; k += VEC_WIDTH) {
        Vec inputs[HEAD_INPUT_COUNT];
        head_load_inputs(advice, cues, k, inputs);
        const Vec activity = head_unit_activity(unit, inputs);
        Vec slope = vec_splat(0.0F);
        for (size_t output = 0; output < HEAD_OUTPUT_COUNT; ++output) {
            const Vec output_slope = vec_load(slopes->outputs[output] + k);
            sums[output] += activity * output_slope;
            slope += unit->output[output] * output_slope;
        }
        slope = vec_if_above(activity, vec_splat(0.0F), slope, vec_splat(0.0F));
        vec_store(slopes->unit + k, slope);
        for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
            float* sum = slopes->advice.rows[kind] + k;
            vec_store(sum, vec_load(sum) + unit->input[kind] * slope);
        }
    }
    for (size_t output = 0; output < HEAD_OUTPUT_COUNT; ++output) {
        unit_slope->output[output] += vec_sum(sums[output]);
    }
}

static void back_through_inputs(const BinAdvice* advice, const BinCues* cues, const Slopes* slopes,
                                HeadUnit* unit_slope) {
    Vec sums[HEAD_INPUT_COUNT] = {0};
    Vec bias_sum = vec_splat(0.0F);
    for (size_t k = 0; k < MODELLED_BIN_COUNT; k += VEC_WIDTH) {
        Vec inputs[HEAD_INPUT_COUNT];
        head_load_inputs(advice, cues, k, inputs);
        const Vec slope = vec_load(slopes->unit + k);
        bias_sum += slope;
        for (size_t i = 0; i < HEAD_INPUT_COUNT; ++i) {
            sums[i] += slope * inputs[i];
        }
    }
    unit_slope->bias += vec_sum(bias_sum);
    for (size_t i = 0; i < HEAD_INPUT_COUNT; ++i) {
        unit_slope->input[i] += vec_sum(sums[i]);
    }
}

static void back_through_spreading(const BandMap* map, const BinAdvice* spread, float* bands) {
    memset(bands, 0, ADVICE_COUNT * sizeof(float));
    for (size_t k = 0; k < MODELLED_BIN_COUNT; ++k) {
        for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
            float* pair = bands + kind * BAND_COUNT + map->lower_band[k];
            const float upper = map->upper_share[k] * spread->rows[kind][k];
            pair[0] += spread->rows[kind][k] - upper;
            pair[1] += upper;
        }
    }
}

void head_backward(size_t frame_count, const float* advice, const HeadUnit* units,
                   const BinCues* cues, const ModelFrame* model, const ModelFrame* model_slope,
                   float* advice_slope, HeadUnit* units_slope) {
    BandMap map;
    band_map_init(&map);
    for (size_t frame = 0; frame < frame_count; ++frame) {
        BinAdvice spread;
        Slopes slopes;
        head_spread_advice(&map, advice + frame * ADVICE_COUNT, &spread);
        start_slopes(model + frame, model_slope + frame, cues + frame, &slopes);
        for (size_t unit = 0; unit < HEAD_WIDTH; ++unit) {
            back_through_outputs(units + unit, &spread, cues + frame, &slopes, units_slope + unit);
            back_through_inputs(&spread, cues + frame, &slopes, units_slope + unit);
        }
        back_through_spreading(&map, &slopes.advice, advice_slope + frame * ADVICE_COUNT);
    }
}
