// The frame-by-frame Kalman filter of Roy's thesis, sections 2.4 and 2.5. A frame's passes are
// spread over the samples that follow it.
#ifndef KALM_CLASSIC_THESIS_FILTER_H
#define KALM_CLASSIC_THESIS_FILTER_H

#include "ar_kalman.h"
#include "controls.h"

enum {
    THESIS_RATE_HZ = 16000,
    THESIS_MAX_FRAME = 512,
};

typedef struct {
    KernelLevel level;
    size_t frame_length;
    unsigned order;
    unsigned derivative;
    unsigned pass_count;
    bool compensate; // estimate by thesis_speech_model rather than by plain LPC
} ThesisSettings;

typedef struct {
    ThesisSettings settings;
    ArKalman kalman;
    float frames[3][THESIS_MAX_FRAME]; // in turn: being filled, being filtered, being played out
    size_t filling;
    size_t position; // in the frame being filled
    size_t steps_done;
    double storage[AR_KALMAN_STORAGE(THESIS_MAX_ORDER)];
} ThesisFilter;

// 32 ms. Every function here is real-time.
static inline size_t thesis_frame_length(uint32_t rate_hz) {
    return (size_t)rate_hz * THESIS_MAX_FRAME / THESIS_RATE_HZ;
}

size_t thesis_filter_delay(size_t frame_length);

void thesis_filter_start(ThesisFilter* filter, const ThesisSettings* settings);

float thesis_filter_step(ThesisFilter* filter, float sample);

// (2.58) and (2.59): the variance of the frame's difference of this order, from 0 to 4.
double thesis_noise_variance(const float* frame, size_t length, unsigned derivative);

// (2.61) to (2.64): LPC of the smoothed frame, with the noise taken off lag 0.
KalmArModel thesis_speech_model(const ThesisSettings* settings, const float* frame,
                                double noise_variance);

#endif
