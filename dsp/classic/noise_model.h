// The noise in an 8 kHz stream, tracked by speech presence probability in 32 ms frames with
// 50 % overlap. Every method but those of Roy's thesis takes its noise from here.
#ifndef KALM_CLASSIC_NOISE_MODEL_H
#define KALM_CLASSIC_NOISE_MODEL_H

#include "base/fft.h"
#include "controls.h"
#include "history.h"
#include "noise/noise_tracker.h"

enum {
    NOISE_RATE_HZ = 8000,
    NOISE_FRAME = 256,
    NOISE_HOP = NOISE_FRAME / 2,
    NOISE_BINS = NOISE_FRAME / 2 + 1,
    NOISE_HISTORY = NOISE_FRAME + RP_MAX_WHITENING_ORDER,
};

// Frames run newest sample first. Powers are densities: white noise gives its variance in each bin.
typedef struct {
    Fft* fft;
    Buffers buffers;
    NoiseTracker printed; // as Roy and Paliwal print it
    NoiseTracker steady;  // stands in for the pauses in which the other papers measure their noise
    float* spectrum;      // of the latest frame, Hamming-windowed
    float* power;
    float* scratch_spectrum;
    float* scratch_frame;
    float window[NOISE_FRAME];
    float window_energy;
    double cosines[NOISE_FRAME]; // of 2π i / NOISE_FRAME

    History input;
    float input_storage[HISTORY_STORAGE(NOISE_HISTORY)];
    size_t samples_to_frame;
    bool frame_is_new; // the latest sample ended a frame
} NoiseModel;

// False when out of memory. noise_model_release is due either way, and accepts a zeroed model.
bool noise_model_init(NoiseModel* model, KernelLevel level);
void noise_model_release(NoiseModel* model);

// The rest is real-time. A reset comes first.
void noise_model_reset(NoiseModel* model);

void noise_model_push(NoiseModel* model, float sample);

// Roy and Paliwal's v̂: a frame with the tracked power and the latest frame's phase. It is in
// scratch memory, which the caller may change.
float* noise_model_waveform(const NoiseModel* model);

// Fits an AR model to every spacing-th sample of a signal with this power in its NOISE_BINS bins.
KalmArModel noise_model_fit(const NoiseModel* model, const float* power, size_t spacing,
                            unsigned order);

// The share of the newer of two overlapping frames, `position` samples into their common hop.
static inline float noise_model_crossfade(const NoiseModel* model, size_t position) {
    return (float)(0.5 - 0.5 * model->cosines[position]);
}

#endif
