#include "plot/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HOPS_PER_WINDOW = 4,
};

static const double hop_s = 0.008;
static const double mel_corner_hz = 700;

double timeline_height_of(const Timeline* timeline, double frequency_hz) {
    return log1p(frequency_hz / mel_corner_hz) / log1p(timeline->rate_hz / 2 / mel_corner_hz);
}

static void place_rows(Timeline* timeline) {
    const double top = log1p(timeline->rate_hz / 2 / mel_corner_hz);
    for (size_t row = 0; row <= TIMELINE_ROWS; ++row) {
        const double edge_hz = mel_corner_hz * expm1(top * (double)row / TIMELINE_ROWS);
        timeline->row_bins[row] =
            (size_t)lrint(edge_hz / timeline->rate_hz * (double)timeline->fft_frames);
    }
}

void timeline_init(Timeline* timeline, double rate_hz, size_t channel_count) {
    const size_t hop = (size_t)lrint(hop_s * rate_hz);
    const size_t length = HOPS_PER_WINDOW * hop;
    size_t fft_frames = 1;
    while (fft_frames < 2 * length) {
        fft_frames *= 2;
    }
    *timeline = (Timeline){
        .rate_hz = rate_hz,
        .channel_count = channel_count,
        .columns = allocate(TIMELINE_MAX_COLUMNS, sizeof(Column)),
        .hops_per_column = 1,
        .hop_frames = hop,
        .window_frames = length,
        .fft_frames = fft_frames,
        .filled_frames = (length - hop) / 2, // centres the first window on the first hop
        .history = allocate(SIDE_COUNT * channel_count * length, sizeof(float)),
        .window = allocate(length, sizeof(float)),
        .bin_power = allocate(fft_frames / 2 + 1, sizeof(float)),
        .fft_input = allocate(fft_frames, sizeof(float)),
        .fft_output = allocate(fft_frames / 2 + 1, sizeof(fftwf_complex)),
    };
    // A Hann window, scaled so that its squares add up to 1 over all channels.
    const double scale = sqrt(8.0 / 3.0 / (double)(length * channel_count));
    for (size_t i = 0; i < length; ++i) {
        timeline->window[i] = (float)(scale * pow(sin(M_PI * (double)i / (double)length), 2));
    }
    timeline->fft = fftwf_plan_dft_r2c_1d((int)fft_frames, timeline->fft_input,
                                          timeline->fft_output, FFTW_ESTIMATE);
    place_rows(timeline);
}

void timeline_release(Timeline* timeline) {
    fftwf_destroy_plan(timeline->fft);
    free(timeline->fft_output);
    free(timeline->fft_input);
    free(timeline->bin_power);
    free(timeline->window);
    free(timeline->history);
    free(timeline->columns);
}

static void merge_pairs(Timeline* timeline) {
    timeline->column_count /= 2;
    timeline->hops_per_column *= 2;
    for (size_t i = 0; i < timeline->column_count; ++i) {
        Column merged = timeline->columns[2 * i];
        const Column* next = &timeline->columns[2 * i + 1];
        for (size_t side = 0; side < SIDE_COUNT; ++side) {
            for (size_t row = 0; row < TIMELINE_ROWS; ++row) {
                merged.density[side][row] += next->density[side][row];
            }
            merged.power[side] += next->power[side];
        }
        merged.noise_power += next->noise_power;
        merged.hop_count += next->hop_count;
        timeline->columns[i] = merged;
    }
}

static Column* open_column(Timeline* timeline) {
    const size_t count = timeline->column_count;
    if (count == 0 || timeline->columns[count - 1].hop_count >= (float)timeline->hops_per_column) {
        if (count == TIMELINE_MAX_COLUMNS) {
            merge_pairs(timeline);
        }
        timeline->columns[timeline->column_count++] = (Column){0};
    }
    return &timeline->columns[timeline->column_count - 1];
}

static float* history_of(const Timeline* timeline, Side side, size_t channel) {
    return timeline->history + (side * timeline->channel_count + channel) * timeline->window_frames;
}

// Powers are added rather than samples, so channels of opposite polarity do not cancel.
static void analyse(Timeline* timeline, Side side, Column* column) {
    const size_t bin_count = timeline->fft_frames / 2 + 1;
    memset(timeline->bin_power, 0, bin_count * sizeof(float));
    for (size_t channel = 0; channel < timeline->channel_count; ++channel) {
        float* history = history_of(timeline, side, channel);
        for (size_t i = 0; i < timeline->window_frames; ++i) {
            timeline->fft_input[i] = history[i] * timeline->window[i];
            column->power[side] += timeline->fft_input[i] * timeline->fft_input[i];
        }
        fftwf_execute(timeline->fft);
        for (size_t k = 0; k < bin_count; ++k) {
            const float* bin = timeline->fft_output[k];
            timeline->bin_power[k] += bin[0] * bin[0] + bin[1] * bin[1];
        }
        memmove(history, history + timeline->hop_frames,
                (timeline->window_frames - timeline->hop_frames) * sizeof(float));
    }
    for (size_t row = 0; row < TIMELINE_ROWS; ++row) {
        float sum = 0;
        size_t bin = timeline->row_bins[row];
        do {
            sum += timeline->bin_power[bin];
        } while (++bin < timeline->row_bins[row + 1]);
        column->density[side][row] +=
            sum / (float)(bin - timeline->row_bins[row]) * (float)(2 / timeline->rate_hz);
    }
}

void timeline_add(Timeline* timeline, Stretch stretch, float noise_dbfs) {
    for (size_t frame = 0; frame < stretch.frame_count; ++frame) {
        for (size_t channel = 0; channel < timeline->channel_count; ++channel) {
            const size_t index = frame * timeline->channel_count + channel;
            const size_t place = timeline->filled_frames;
            history_of(timeline, SIDE_BEFORE, channel)[place] = (float)stretch.dry[index];
            history_of(timeline, SIDE_AFTER, channel)[place] = (float)stretch.wet[index];
        }
        if (++timeline->filled_frames == timeline->window_frames) {
            Column* column = open_column(timeline);
            analyse(timeline, SIDE_BEFORE, column);
            analyse(timeline, SIDE_AFTER, column);
            column->noise_power += powf(10, noise_dbfs / 10);
            ++column->hop_count;
            timeline->filled_frames -= timeline->hop_frames;
        }
    }
    timeline->frame_count += stretch.frame_count;
}
