// Loudness and true peaks after ITU-R BS.1770, through libebur128, in constant memory.
#ifndef KALM_RENDER_METER_H
#define KALM_RENDER_METER_H

#include "core/failure.h"

#include <stdint.h>

enum {
    MAX_METERED_CHANNELS = 64,
};

typedef struct {
    int rate_hz;
    size_t channel_count;
    uint32_t speaker_mask; // as in audio/speakers.h
} Signal;

// Silence, and for the loudness anything shorter than 0.4 s, gives minus infinity.
typedef struct {
    double integrated_lufs;
    double true_peak_dbtp;
} Loudness;

typedef struct Meter Meter;

// True peaks take most of the time, so they are optional.
Meter* meter_new(Signal signal, bool finds_peaks);

// Accepts NULL.
void meter_free(Meter* meter);

void meter_add(Meter* meter, const double* samples, size_t frame_count);

Loudness meter_reading(Meter* meter);

#endif
