// The DSP library as training needs it: the analysis of whole signals, and the stages that PyTorch
// is slow at, with their gradients. Forward passes run the library's own code.
//
// A name that ends in _slope is the gradient of the loss with respect to what it names. Unless a
// function says otherwise, it takes one stream's frames, in order.
#ifndef KALM_TRAINING_H
#define KALM_TRAINING_H

#include "estimators/learned/bands.h"
#include "estimators/learned/outlook.h"

#define TRAINING_API __attribute__((visibility("default")))

enum {
    // The loss judges the waveform at this rate, in Hann windows that overlap by half.
    JUDGED_RATE_HZ = 16000,
    JUDGED_HOP = JUDGED_RATE_HZ / 125,
    JUDGED_FRAME = STFT_HOPS_PER_FRAME * JUDGED_HOP,
    JUDGED_BIN_COUNT = JUDGED_FRAME / 2,
};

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

static inline KalmanModel model_of(ModelFrame* frame) {
    return (KalmanModel){frame->transition.cells, frame->driving.cells, frame->noise.cells,
                         frame->presence.cells, 0.0F};
}

// Prepares the calling thread. Returns false if this CPU cannot run the module.
TRAINING_API bool training_start(void);

// analysis.c. `samples` begin with three hops of silence. Both return false when out of memory.

TRAINING_API bool analysis_cues(const float* samples, size_t frame_count, size_t rate_hz,
                                size_t low_latency, size_t noise_type, CellCues* cells,
                                float* scenes, CellRow* whitened, CellRow* power);
TRAINING_API bool analysis_power(const float* samples, size_t frame_count, size_t rate_hz,
                                 size_t low_latency, CellRow* power);

// units.c: the parts of the trunk's blocks that lie between PyTorch's matrix products.

TRAINING_API void normalise_forward(size_t row_count, size_t width, const float* rows,
                                    float* normal, float* factors);
TRAINING_API void normalise_backward(size_t row_count, size_t width, const float* normal,
                                     const float* factors, const float* normal_slope,
                                     float* rows_slope);
// `means` has a frame more than the other arrays, and the caller fills in the first.
TRAINING_API void units_forward(size_t frame_count, size_t width, const float* gates,
                                const float* biases, float* means, float* outputs);
// Adds to `biases_slope`.
TRAINING_API void units_backward(size_t frame_count, size_t width, const float* gates,
                                 const float* biases, const float* means,
                                 const float* outputs_slope, float* gates_slope,
                                 float* biases_slope);

// bands_kernel.c, whose functions end in the name of their kernel level. They add to the weights'
// slopes. `means` is as above, and an exit's `features` begin as the head's cues do.

// "c", "neon", "avx2" or "avx512".
TRAINING_API const char* bands_level(void);

TRAINING_API void KERNEL(entry_forward)(size_t frame_count, const EntryWeights* weights,
                                        const CellCues* cues, BandRows* features);
TRAINING_API void KERNEL(entry_backward)(size_t frame_count, const CellCues* cues,
                                         const BandRows* features_slope,
                                         EntryWeights* weights_slope);
TRAINING_API void KERNEL(block_forward)(size_t frame_count, const BandBlockWeights* weights,
                                        const BandRows* inputs, BandRows* means, BandRows* outputs);
TRAINING_API void KERNEL(block_backward)(size_t frame_count, const BandBlockWeights* weights,
                                         const BandRows* inputs, const BandRows* means,
                                         const BandRows* outputs_slope, BandRows* inputs_slope,
                                         BandBlockWeights* weights_slope);
TRAINING_API void KERNEL(exit_forward)(size_t frame_count, size_t outlook,
                                       const ExitWeights* weights, const BandRows* features,
                                       Advice* advice);
// Adds to `features_slope` too.
TRAINING_API void KERNEL(exit_backward)(size_t frame_count, size_t outlook,
                                        const ExitWeights* weights, const BandRows* features,
                                        const Advice* advice_slope, BandRows* features_slope,
                                        ExitWeights* weights_slope);

// head.c. `cues` begin with the OUTLOOK_FRAME_COUNT - 1 frames before the first.

TRAINING_API void head_forward(size_t frame_count, size_t outlook, const Advice* advice,
                               const HeadUnit* units, const CellCues* cues, ModelFrame* model);
// Adds to `units_slope`.
TRAINING_API void head_backward(size_t frame_count, size_t outlook, const Advice* advice,
                                const HeadUnit* units, const CellCues* cues,
                                const ModelFrame* model, const ModelFrame* model_slope,
                                Advice* advice_slope, HeadUnit* units_slope);

// kalman.c, at full tuning depth. `states` has a frame more, and the caller fills in the first.

TRAINING_API void kalman_forward(size_t frame_count, ModelFrame* model, const CellRow* whitened,
                                 StateFrame* states, CellRow* removal);
TRAINING_API void kalman_backward(size_t frame_count, const ModelFrame* model,
                                  const CellRow* whitened, const StateFrame* states,
                                  const CellRow* removal_slope, ModelFrame* model_slope);

// bank.c: the filter bank at JUDGED_RATE_HZ. Signals last four hops longer than their frames.
// Threads may share one.

// Returns NULL when out of memory. It lasts as long as the process.
TRAINING_API const Stft* bank_new(void);
// Adds to `output`.
TRAINING_API void bank_forward(const Stft* bank, size_t frame_count, size_t low_latency,
                               size_t present_count, const float* noisy, const CellRow* gains,
                               float* output);
// Adds to `gains_slope`.
TRAINING_API void bank_backward(const Stft* bank, size_t frame_count, size_t low_latency,
                                size_t present_count, const float* noisy, const float* output_slope,
                                CellRow* gains_slope);

// spectra.c: a signal as the loss sees it. A window's spectrum is JUDGED_BIN_COUNT real parts,
// then as many imaginary ones.

TRAINING_API void spectra_forward(const Stft* bank, size_t window_count, const float* signal,
                                  float* spectra);
// Adds to `signal_slope`.
TRAINING_API void spectra_backward(const Stft* bank, size_t window_count,
                                   const float* spectra_slope, float* signal_slope);

// For each window: the output's power in each bin, and a Comparison.
typedef struct {
    float magnitude_misfit; // of the compressed spectra, with lost speech counting more
    float complex_misfit;
    float error;   // the power of the difference
    float product; // the inner product of the two
} Comparison;

TRAINING_API void compare_forward(size_t window_count, const float* output, const float* target,
                                  float* power, Comparison* comparisons);
TRAINING_API void compare_backward(size_t window_count, const float* output, const float* target,
                                   const float* power_slope, const Comparison* comparisons_slope,
                                   float* output_slope);

#endif
