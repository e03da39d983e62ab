// A gain, then a look-ahead limiter that turns all channels down together around a peak. Away from
// peaks it changes nothing, and what comes out lines up with what went in.
#ifndef KALM_RENDER_LIMITER_H
#define KALM_RENDER_LIMITER_H

#include "core/aligner.h"
#include "level/meter.h"

typedef struct {
    double gain;
    double threshold; // a peak above this is brought to the ceiling; full scale is 1
    double ceiling;
    // Otherwise it looks at samples, and only at those that the effect has changed.
    bool limits_true_peaks;
    bool is_quick; // it recovers between the pulses of a voice, which is louder and less clean
} Limits;

typedef struct {
    const double* samples;
    size_t count;
} Frames;

typedef struct Limiter Limiter;

Limiter* limiter_new(Signal signal, Limits limits);

// Accepts NULL.
void limiter_free(Limiter* limiter);

// Takes the wet frames, and gives those that are ready, valid until the next call. An empty stretch
// marks the end, and gives the rest.
Frames limiter_run(Limiter* limiter, Stretch stretch);

// The most that it has turned down.
double limiter_depth_db(const Limiter* limiter);

#endif
