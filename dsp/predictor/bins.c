#include "bins.h"

size_t bins_covered(size_t bin_count) {
    const size_t band_count = bin_count / BAND_BINS;
    return BAND_BINS * (band_count < MOST_BANDS ? band_count : MOST_BANDS);
}

Bins bins_take(Buffers* buffers, size_t count) {
    Bins bins;
    bins.real = buffers_take(buffers, count);
    bins.imaginary = buffers_take(buffers, count);
    return bins;
}

void observation_init(Observation* observation, size_t bin_count, Buffers* buffers) {
    const size_t count = bins_covered(bin_count);
    *observation = (Observation){.count = count, .bins = bins_take(buffers, count)};
    observation->power = buffers_take(buffers, count);
    observation->smoothed = buffers_take(buffers, count);
    observation->floor = buffers_take(buffers, count);
}

void observation_reset(Observation* observation) {
    observation->frame_count = 0;
    buffer_fill(observation->smoothed, observation->count, 0.0F);
    buffer_fill(observation->floor, observation->count, 0.0F);
}
