// The network's head: turns each cell's advice and its own cues into the Kalman model.
#ifndef KALM_HEAD_H
#define KALM_HEAD_H

#include "base/simd.h"
#include "cues.h"
#include "kalman/kalman.h"

// The variances' natural logarithms stay within this.
#define HEAD_LOG_LIMIT 20.0F

// What the layers before it tell the head about each cell.
typedef enum {
    ADVICE_OFFSET, // of the log speech-to-noise ratio
    ADVICE_SLOPE,  // of that ratio against the ripple
    ADVICE_NOISE,  // log of the noise variance over the tracker's
    ADVICE_FREE,
    ADVICE_KIND_COUNT,
} AdviceKind;

typedef enum {
    HEAD_LOG_RATIO,
    HEAD_TRANSITION,
    HEAD_PRESENCE,
    HEAD_OUTPUT_COUNT,
} HeadOutput;

enum {
    HEAD_NEIGHBOUR_COUNT = 2,
    HEAD_INPUT_COUNT = ADVICE_KIND_COUNT + CELL_CUE_COUNT + HEAD_NEIGHBOUR_COUNT,
    HEAD_WIDTH = 12,
};

// One hidden unit of the perceptron that all cells share.
typedef struct {
    float input[HEAD_INPUT_COUNT];
    float bias;
    float output[HEAD_OUTPUT_COUNT];
} HeadUnit;

typedef struct {
    float bands[BAND_COUNT][ADVICE_KIND_COUNT][CELLS_PER_BAND];
} Advice;

// The frame to be modelled, and two others whose whitened power the head sees too.
typedef struct {
    const CellCues* own;
    const CellCues* neighbours[HEAD_NEIGHBOUR_COUNT];
} HeadView;

static inline void head_load_inputs(const Advice* advice, const HeadView* view, size_t cell,
                                    Vec inputs[HEAD_INPUT_COUNT]) {
    for (size_t kind = 0; kind < ADVICE_KIND_COUNT; ++kind) {
        *inputs++ = vec_load(CELL_CUE(advice, kind, cell));
    }
    for (size_t cue = 0; cue < CELL_CUE_COUNT; ++cue) {
        *inputs++ = vec_load(CELL_CUE(view->own, cue, cell));
    }
    for (size_t i = 0; i < HEAD_NEIGHBOUR_COUNT; ++i) {
        *inputs++ = vec_load(CELL_CUE(view->neighbours[i], CUE_WHITENED, cell));
    }
}

static inline Vec head_unit_activity(const HeadUnit* unit, const Vec inputs[HEAD_INPUT_COUNT]) {
    // Two sums, so that each addition need not wait for the one before.
    Vec even = unit->bias + unit->input[0] * inputs[0];
    Vec odd = unit->input[1] * inputs[1];
    for (size_t i = 2; i < HEAD_INPUT_COUNT; i += 2) {
        even += unit->input[i] * inputs[i];
        odd += unit->input[i + 1] * inputs[i + 1];
    }
    return vec_at_least(even + odd, 0.0F);
}

// Writes the model of every cell. Real-time.
KERNEL_DECLARE(void, head_estimate, const HeadUnit units[HEAD_WIDTH], const Advice* advice,
               const HeadView* view, KalmanModel model);

#endif
