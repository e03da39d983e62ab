// The DSP library as training needs it: the analysis of whole signals, and the two recurrences of
// train/model/recurrences.py with their gradients. Forward passes run the library's own code.
//
// A name that ends in _gradient is the gradient of the loss with respect to what it names. Each
// function takes one stream's frames, in order.
#ifndef KALM_TRAINING_H
#define KALM_TRAINING_H

#include "estimators/learned/extractor.h"

#define TRAINING_API __attribute__((visibility("default")))

typedef struct {
    float cells[CELL_COUNT];
} CellRow;

typedef struct {
    CellRow transition;
    CellRow driving;
    CellRow noise;
    CellRow presence;
} ModelFrame;

typedef struct {
    CellRow amplitude;
    CellRow error_variance;
} StateFrame;

// Prepares the calling thread. Returns false if this CPU cannot run the module.
TRAINING_API bool training_start(void);

// analysis.c. Both return false when out of memory.

// Plays `samples`, which last four hops longer than the frames, through a denoiser whose network
// takes all for speech. They become its output, without the delay.
TRAINING_API bool analysis_play(float* samples, size_t frame_count, size_t rate_hz,
                                size_t low_latency, size_t noise_type, float dereverb,
                                CellFeatures* cells, float* conditions, CellRow* whitened);
// `samples` begin with three hops of silence.
TRAINING_API bool analysis_power(const float* samples, size_t frame_count, size_t rate_hz,
                                 size_t low_latency, CellRow* power);

// units.c. A frame has `row_count` rows of `width` units, each row with biases of its own. `means`
// has a frame more than the other arrays, and the caller fills in the first.

TRAINING_API void units_forward(size_t frame_count, size_t row_count, size_t width,
                                const float* biases, const float* gates, float* means,
                                float* outputs);
// `means_gradient` is one frame of zeros to work in. Adds to `biases_gradient`.
TRAINING_API void units_backward(size_t frame_count, size_t row_count, size_t width,
                                 const float* biases, const float* gates, const float* means,
                                 const float* outputs_gradient, float* means_gradient,
                                 float* gates_gradient, float* biases_gradient);

// kalman.c, at full tuning depth. `states` has a frame more, and the caller fills in the first.

TRAINING_API void kalman_forward(size_t frame_count, ModelFrame* model, const CellRow* whitened,
                                 StateFrame* states, CellRow* removal);
TRAINING_API void kalman_backward(size_t frame_count, const ModelFrame* model,
                                  const CellRow* whitened, const StateFrame* states,
                                  const CellRow* removal_gradient, ModelFrame* model_gradient);

#endif
