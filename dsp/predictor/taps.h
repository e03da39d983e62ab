// The Kalman filter that predicts each bin from that bin's recent frames of a reference.
//
// The state is a complex weight w for each frame u, and the observation is y = w·u + e. The
// covariance is diagonal, so each weight has one variance p.
#ifndef KALM_PREDICTOR_TAPS_H
#define KALM_PREDICTOR_TAPS_H

#include "bins.h"

#include <stdint.h>

enum {
    MOST_TAPS = 48,
};

// Which frames a filter draws on.
typedef struct {
    size_t band_count;
    size_t first_age; // in hops; 0 is the newest frame
    size_t tap_count; // in the lowest bands
} Reach;

// A room rings for less long at high frequencies, so fewer taps serve above 4 and 8 kHz.
static inline size_t reach_taps(const Reach* reach, size_t band) {
    const size_t thirds = band < 8 ? 3 : band < 16 ? 2 : 1;
    return reach->tap_count * thirds / 3;
}

// A reference's frames. Each band has a ring of them, as [frame][real, imaginary][bin].
typedef struct {
    Reach reach;
    float* rings;
    uint64_t frame_count;
} DelayLine;

// As [band][tap][real, imaginary, variance][bin].
typedef struct {
    Reach reach;
    float* state;
} Taps;

typedef struct {
    Bins bins;       // w·u
    float* variance; // Σ p |u|²: the power by which that may be wrong
} Prediction;

// What a frame teaches.
typedef struct {
    Bins error;             // y - w·u
    const float* precision; // 1 / (Σ p |u|² + the variance of e)
    // The process noise: each p moves by this share towards its prior plus a part of |w|².
    float drift;
    float prior;       // the first tap's
    float prior_decay; // from tap to tap
} Innovation;

// All take their arrays from `buffers`.
void delay_line_init(DelayLine* line, Reach reach, Buffers* buffers);
void taps_init(Taps* taps, Reach reach, Buffers* buffers);
Prediction prediction_take(Buffers* buffers, size_t count);

// The rest is real-time.
void delay_line_clear(DelayLine* line);
void taps_clear(Taps* taps);
void prediction_clear(const Prediction* prediction, size_t count);

void delay_line_push(DelayLine* line, Bins frame);
void delay_line_replace_newest(DelayLine* line, Bins frame);

// difference = spectrum - the newest frame, in the lowest bands. Both are interleaved.
void delay_line_compare_newest(const DelayLine* line, size_t band_count, const float* spectrum,
                               float* difference);

// Where the frame of some age lies in a ring of `depth` frames. Older ones follow it.
static inline size_t delay_line_slot(const DelayLine* line, size_t age, size_t depth) {
    return (age + depth - (size_t)(line->frame_count % depth)) % depth;
}

// Predicts the bands that the line has, which may be fewer than the filter's.
KERNEL_DECLARE(void, taps_predict, const Taps* taps, const DelayLine* line,
               const Prediction* prediction);
KERNEL_DECLARE(void, taps_update, const Taps* taps, const DelayLine* line,
               const Innovation* innovation);

// sum += gain * part.
KERNEL_DECLARE(void, prediction_add, const Prediction* part, float gain, size_t count,
               const Prediction* sum);

#endif
