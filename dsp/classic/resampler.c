#include "resampler.h"

#include "constants.h"

#include <math.h>
#include <stdlib.h>

// Delays for each inner sample. The usual ratios divide it, and so need no interpolation.
static const double delay_steps = 96;

// Of the inner Nyquist frequency.
static const double cutoff = 0.94;

// A Blackman-windowed sinc, over time in inner samples.
static double low_pass(double time) {
    if (fabs(time) >= RESAMPLER_REACH) {
        return 0;
    }
    const double cosine = cos(KALM_PI * time / RESAMPLER_REACH);
    const double window = 0.34 + 0.5 * cosine + 0.16 * cosine * cosine;
    return window * (time == 0 ? cutoff : sin(KALM_PI * cutoff * time) / (KALM_PI * time));
}

// The filter runs at `ratio` times the inner rate, centred from `delay` to delay + 1 samples.
static bool fill_table(DelayTable* table, double ratio, double delay) {
    table->tap_count = (size_t)ceil(delay + 1 + RESAMPLER_REACH * ratio);
    table->step_count = (uint32_t)ceil(delay_steps / ratio);
    table->taps = malloc((table->step_count + 1) * table->tap_count * sizeof *table->taps);
    if (!table->taps) {
        return false;
    }
    for (size_t step = 0; step <= table->step_count; ++step) {
        const double centre = delay + (double)step / table->step_count;
        for (size_t tap = 0; tap < table->tap_count; ++tap) {
            table->taps[step * table->tap_count + tap] =
                (float)(low_pass(((double)tap - centre) / ratio) / ratio);
        }
    }
    return true;
}

uint32_t resampler_latency_frames(uint32_t host_hz, uint32_t inner_hz, size_t inner_delay) {
    const uint64_t samples = inner_delay + (host_hz == inner_hz ? 0 : 2 * RESAMPLER_REACH);
    return (uint32_t)((samples * host_hz + inner_hz - 1) / inner_hz);
}

bool resampler_init(Resampler* resampler, KernelLevel level, uint32_t host_hz, uint32_t inner_hz,
                    uint32_t latency_frames) {
    *resampler = (Resampler){
        .level = level,
        .host_hz = host_hz,
        .inner_hz = inner_hz,
        .inner_delay = (uint64_t)latency_frames * inner_hz / host_hz,
    };
    if (resampler_is_direct(resampler)) {
        return true;
    }
    // The way down takes up the fraction of an inner sample that the latency leaves over.
    resampler->inner_delay -= RESAMPLER_UP_TAPS;
    const double ratio = (double)host_hz / inner_hz;
    const double later_frames = (double)(resampler->inner_delay + RESAMPLER_REACH) * ratio;
    return fill_table(&resampler->down, ratio, latency_frames - later_frames) &&
           fill_table(&resampler->up, 1, RESAMPLER_REACH - 1);
}

void resampler_destroy(Resampler* resampler) {
    free(resampler->down.taps);
    free(resampler->up.taps);
}

// Filters with the table's least delay plus numerator / denominator of a sample.
static float filter(KernelLevel level, const DelayTable* table, const float* window,
                    uint32_t numerator, uint32_t denominator) {
    const uint32_t position = numerator * table->step_count;
    const uint32_t remainder = position % denominator;
    const float* taps = table->taps + (size_t)(position / denominator) * table->tap_count;
    const float sample = KERNEL_CALL(level, array_dot, window, taps, table->tap_count);
    if (remainder == 0) {
        return sample;
    }
    const float next =
        KERNEL_CALL(level, array_dot, window, taps + table->tap_count, table->tap_count);
    return sample + (next - sample) * ((float)remainder / (float)denominator);
}

float resampler_down(const Resampler* resampler, const float* host_window) {
    if (resampler_is_direct(resampler)) {
        return host_window[0];
    }
    return filter(resampler->level, &resampler->down, host_window, resampler->phase,
                  resampler->inner_hz);
}

float resampler_up(const Resampler* resampler, const float* inner_window) {
    return filter(resampler->level, &resampler->up, inner_window,
                  resampler->host_hz - resampler->phase, resampler->host_hz);
}
