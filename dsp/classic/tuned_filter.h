// Roy and Paliwal's gain-tuned Kalman filter, on frames that overlap by half. Each frame has a
// filter of its own, and their outputs are crossfaded.
#ifndef KALM_CLASSIC_TUNED_FILTER_H
#define KALM_CLASSIC_TUNED_FILTER_H

#include "ar_kalman.h"
#include "noise_model.h"

typedef struct {
    float gain; // K0', after tuning
    bool is_speech;
} TunedGain;

typedef struct {
    const NoiseModel* framing;
    KalmGainTuning tuning;
    ArKalman frames[2];
    size_t newer;     // index of the frame that began last
    size_t position;  // samples since then
    TunedGain latest; // of the frame that weighs more
    double storage[2][AR_KALMAN_STORAGE(KALM_MAX_AR_ORDER)];
} TunedFilter;

// Every function here is real-time.
void tuned_filter_start(TunedFilter* filter, const NoiseModel* framing, KernelLevel level,
                        KalmGainTuning tuning, unsigned order);

// Begins a frame with the next sample. It is due every NOISE_HOP samples.
void tuned_filter_begin_frame(TunedFilter* filter, const KalmArModel* speech,
                              double noise_variance);

float tuned_filter_step(TunedFilter* filter, float sample);

// One step of one frame's filter, which has no noise model. The estimate is its state[0].
TunedGain tuned_kalman_step(ArKalman* filter, KalmGainTuning tuning, double sample);

#endif
