#include "training.h"

enum {
    VECTOR_COUNT = CELL_COUNT / VEC_WIDTH
};

// All of one frame's cells.
typedef struct {
    Vec inputs[VECTOR_COUNT][HEAD_INPUT_COUNT];
    Vec units_slope[VECTOR_COUNT][HEAD_WIDTH];
} Slopes;

// A HeadUnit's slope, before its lanes are added up.
typedef struct {
    Vec input[HEAD_INPUT_COUNT];
    Vec bias;
    Vec output[HEAD_OUTPUT_COUNT];
} UnitSums;

static HeadView view_of(const CellCues* cues, size_t frame, size_t outlook) {
    const CellCues* newest = cues + frame + OUTLOOK_FRAME_COUNT - 1;
    const OutlookAges ages = outlook_ages((Outlook)outlook);
    return (HeadView){newest - ages.modelled,
                      {newest - ages.neighbours[0], newest - ages.neighbours[1]}};
}

void head_forward(size_t frame_count, size_t outlook, const Advice* advice, const HeadUnit* units,
                  const CellCues* cues, ModelFrame* model) {
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const HeadView view = view_of(cues, frame, outlook);
        KERNEL(head_estimate)(units, advice + frame, &view, model_of(model + frame));
    }
}

static Vec through_sigmoid(const CellRow* value, const CellRow* slope, size_t cell) {
    const Vec result = vec_load(value->cells + cell);
    return vec_load(slope->cells + cell) * result * (1.0F - result);
}

static Vec through_bounded_exp(const CellRow* value, const CellRow* slope, size_t cell) {
    const Vec result = vec_load(value->cells + cell);
    const Vec inside = vec_splat(expf(HEAD_LOG_LIMIT - 0.01F));
    return vec_if_above(inside, vec_max(result, 1.0F / result),
                        vec_load(slope->cells + cell) * result, vec_splat(0.0F));
}

static void back_to_advice(const HeadUnit* units, const ModelFrame* model, const ModelFrame* slope,
                           Slopes* restrict slopes, UnitSums* restrict sums, Advice* advice_slope) {
    for (size_t v = 0; v < VECTOR_COUNT; ++v) {
        const size_t cell = v * VEC_WIDTH;
        const Vec ratio = through_bounded_exp(&model->driving, &slope->driving, cell);
        const Vec outputs[HEAD_OUTPUT_COUNT] = {
            [HEAD_LOG_RATIO] = ratio,
            [HEAD_TRANSITION] = through_sigmoid(&model->transition, &slope->transition, cell),
            [HEAD_PRESENCE] = through_sigmoid(&model->presence, &slope->presence, cell),
        };
        Vec advice[ADVICE_KIND_COUNT] = {
            [ADVICE_OFFSET] = ratio,
            [ADVICE_SLOPE] = ratio * slopes->inputs[v][ADVICE_KIND_COUNT + CUE_RIPPLE],
            [ADVICE_NOISE] = ratio + through_bounded_exp(&model->noise, &slope->noise, cell),
        };
        for (size_t u = 0; u < HEAD_WIDTH; ++u) {
            const Vec activity = head_unit_activity(units + u, slopes->inputs[v]);
            Vec unit_slope = vec_splat(0.0F);
            for (size_t output = 0; output < HEAD_OUTPUT_COUNT; ++output) {
                sums[u].output[output] += activity * outputs[output];
                unit_slope += units[u].output[output] * outputs[output];
            }
            unit_slope = vec_if_above(activity, vec_splat(0.0F), unit_slope, vec_splat(0.0F));
            slopes->units_slope[v][u] = unit_slope;
            sums[u].bias += unit_slope;
            for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
                advice[kind] += units[u].input[kind] * unit_slope;
            }
        }
        for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
            vec_store(CELL_CUE(advice_slope, kind, cell), advice[kind]);
        }
    }
}

// Half of a unit's sums at a time, which fit in the registers.
static void back_to_input_weights(const Slopes* restrict slopes, UnitSums* restrict sums) {
    enum {
        HALF = HEAD_INPUT_COUNT / 2
    };
    for (size_t part = 0; part < 2 * (size_t)HEAD_WIDTH; ++part) {
        const size_t unit = part / 2;
        const size_t first = part % 2 * HALF;
        Vec half[HALF];
        memcpy(half, sums[unit].input + first, sizeof half);
        for (size_t v = 0; v < VECTOR_COUNT; ++v) {
            for (size_t i = 0; i < HALF; ++i) {
                half[i] += slopes->units_slope[v][unit] * slopes->inputs[v][first + i];
            }
        }
        memcpy(sums[unit].input + first, half, sizeof half);
    }
}

void head_backward(size_t frame_count, size_t outlook, const Advice* advice, const HeadUnit* units,
                   const CellCues* cues, const ModelFrame* model, const ModelFrame* model_slope,
                   Advice* advice_slope, HeadUnit* units_slope) {
    UnitSums sums[HEAD_WIDTH];
    memset(sums, 0, sizeof sums);
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const HeadView view = view_of(cues, frame, outlook);
        Slopes slopes;
        for (size_t v = 0; v < VECTOR_COUNT; ++v) {
            head_load_inputs(advice + frame, &view, v * VEC_WIDTH, slopes.inputs[v]);
        }
        back_to_advice(units, model + frame, model_slope + frame, &slopes, sums,
                       advice_slope + frame);
        back_to_input_weights(&slopes, sums);
    }
    for (size_t u = 0; u < HEAD_WIDTH; ++u) {
        units_slope[u].bias += vec_sum(sums[u].bias);
        for (size_t i = 0; i < HEAD_INPUT_COUNT; ++i) {
            units_slope[u].input[i] += vec_sum(sums[u].input[i]);
        }
        for (size_t output = 0; output < HEAD_OUTPUT_COUNT; ++output) {
            units_slope[u].output[output] += vec_sum(sums[u].output[output]);
        }
    }
}
