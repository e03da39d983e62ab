#include "taps.h"

#include <string.h>

static size_t all_taps(const Reach* reach) {
    size_t count = 0;
    for (size_t band = 0; band < reach->band_count; ++band) {
        count += reach_taps(reach, band);
    }
    return count;
}

static size_t rings_length(const Reach* reach) {
    return 2 * BAND_BINS * (all_taps(reach) + reach->band_count * reach->first_age);
}

static size_t state_length(const Reach* reach) {
    return 3 * BAND_BINS * all_taps(reach);
}

void delay_line_init(DelayLine* line, Reach reach, Buffers* buffers) {
    *line = (DelayLine){.reach = reach, .rings = buffers_take(buffers, rings_length(&reach))};
}

void taps_init(Taps* taps, Reach reach, Buffers* buffers) {
    *taps = (Taps){.reach = reach, .state = buffers_take(buffers, state_length(&reach))};
}

Prediction prediction_take(Buffers* buffers, size_t count) {
    const Bins bins = bins_take(buffers, count);
    return (Prediction){bins, buffers_take(buffers, count)};
}

void delay_line_clear(DelayLine* line) {
    buffer_fill(line->rings, rings_length(&line->reach), 0.0F);
    line->frame_count = 0;
}

void taps_clear(Taps* taps) {
    buffer_fill(taps->state, state_length(&taps->reach), 0.0F);
}

void prediction_clear(const Prediction* prediction, size_t count) {
    buffer_fill(prediction->bins.real, count, 0.0F);
    buffer_fill(prediction->bins.imaginary, count, 0.0F);
    buffer_fill(prediction->variance, count, 0.0F);
}

void delay_line_replace_newest(DelayLine* line, Bins frame) {
    float* ring = line->rings;
    for (size_t band = 0; band < line->reach.band_count; ++band) {
        const size_t depth = line->reach.first_age + reach_taps(&line->reach, band);
        float* newest = ring + 2 * BAND_BINS * delay_line_slot(line, 0, depth);
        memcpy(newest, frame.real + band * BAND_BINS, BAND_BINS * sizeof(float));
        memcpy(newest + BAND_BINS, frame.imaginary + band * BAND_BINS, BAND_BINS * sizeof(float));
        ring += 2 * BAND_BINS * depth;
    }
}

void delay_line_compare_newest(const DelayLine* line, size_t band_count,
                               const float* restrict spectrum, float* restrict difference) {
    const float* ring = line->rings;
    for (size_t band = 0; band < band_count; ++band) {
        const size_t depth = line->reach.first_age + reach_taps(&line->reach, band);
        const float* newest = ring + 2 * BAND_BINS * delay_line_slot(line, 0, depth);
        for (size_t k = 0; k < BAND_BINS; ++k) {
            *difference++ = *spectrum++ - newest[k];
            *difference++ = *spectrum++ - newest[BAND_BINS + k];
        }
        ring += 2 * BAND_BINS * depth;
    }
}

void delay_line_push(DelayLine* line, Bins frame) {
    ++line->frame_count;
    delay_line_replace_newest(line, frame);
}
