// Spectra and levels over time, before and after. When its columns are full it merges them in
// pairs, so any length fits.
#ifndef KALM_RENDER_TIMELINE_H
#define KALM_RENDER_TIMELINE_H

#include "core/aligner.h"

#include <fftw3.h>

enum {
    TIMELINE_ROWS = 220, // evenly spaced on the mel scale, from 0 Hz to half the rate
    TIMELINE_MAX_COLUMNS = 2048,
};

typedef enum {
    SIDE_BEFORE,
    SIDE_AFTER,
    SIDE_COUNT,
} Side;

// Sums over hop_count hops. Full scale has a power of 1.
typedef struct {
    float density[SIDE_COUNT][TIMELINE_ROWS]; // power in one hertz
    float power[SIDE_COUNT];
    float noise_power; // NaN without an estimate
    float hop_count;
} Column;

typedef struct {
    double rate_hz;
    size_t channel_count;
    uint64_t frame_count;
    Column* columns;
    size_t column_count;
    size_t hops_per_column;
    size_t hop_frames;
    size_t window_frames;
    size_t fft_frames;
    size_t filled_frames;
    size_t row_bins[TIMELINE_ROWS + 1]; // where each row starts
    float* history;                     // a window for each side and channel
    float* window;
    float* bin_power;
    float* fft_input;
    fftwf_complex* fft_output;
    fftwf_plan fft;
} Timeline;

void timeline_init(Timeline* timeline, double rate_hz, size_t channel_count);
void timeline_release(Timeline* timeline);
void timeline_add(Timeline* timeline, Stretch stretch, float noise_dbfs);

// Where a frequency lies among the rows, from 0 to 1.
double timeline_height_of(const Timeline* timeline, double frequency_hz);

#endif
