// The DSP library as training needs it: the analysis of whole signals, and the stages that PyTorch
// is slow at, with their gradients. Forward passes run the library's own code.
//
// Each call takes one stream's frames, in order. A name that ends in _slope is the gradient of the
// loss with respect to what it names.
#ifndef KALM_TRAINING_H
#define KALM_TRAINING_H

#include "estimators/learned/learned.h"

#define TRAINING_API __attribute__((visibility("default")))

typedef struct {
    float bins[MODELLED_BIN_COUNT];
} BinRow;

typedef struct {
    BinRow transition;
    BinRow driving;
    BinRow noise;
    BinRow presence;
} ModelFrame;

typedef struct {
    BinRow amplitude;
    BinRow error_variance;
} StateFrame;

static inline KalmanModel model_of(ModelFrame* frame) {
    return (KalmanModel){frame->transition.bins, frame->driving.bins, frame->noise.bins,
                         frame->presence.bins};
}

// Prepares the calling thread. Returns false if this CPU cannot run the module.
TRAINING_API bool training_start(void);

// The filter bank's windows at 16 kHz, each padded in front to a whole frame.
TRAINING_API bool training_windows(bool low_latency, float* analysis, float* synthesis);

// Analyses `frame_count` hops from a cold start. Returns false when out of memory.
TRAINING_API bool training_analyse(const float* samples, size_t frame_count, size_t rate_hz,
                                   bool low_latency, size_t noise_type, float* frame_cues,
                                   BinCues* bin_cues, BinRow* whitened);

// `means` has a row more than there are frames, and the caller fills in the first.
TRAINING_API void recurrence_forward(size_t frame_count, const float* gates, float* means,
                                     float* units);
TRAINING_API void recurrence_backward(size_t frame_count, const float* gates, const float* means,
                                      const float* units_slope, float* gates_slope);

TRAINING_API void head_forward(size_t frame_count, const float* advice, const HeadUnit* units,
                               const BinCues* cues, ModelFrame* model);
TRAINING_API void head_backward(size_t frame_count, const float* advice, const HeadUnit* units,
                                const BinCues* cues, const ModelFrame* model,
                                const ModelFrame* model_slope, float* advice_slope,
                                HeadUnit* units_slope);

// At full tuning depth. `states` is like `means` above.
TRAINING_API void kalman_forward(size_t frame_count, ModelFrame* model, const BinRow* whitened,
                                 StateFrame* states, BinRow* removal);
TRAINING_API void kalman_backward(size_t frame_count, const ModelFrame* model,
                                  const BinRow* whitened, const StateFrame* states,
                                  const BinRow* removal_slope, ModelFrame* model_slope);

#endif
