#include "training.h"

#include <stdalign.h>
#include <stdlib.h>

enum {
    SPECTRUM_BIN_COUNT = JUDGED_BIN_COUNT + 1,
    PADDED_BIN_COUNT = JUDGED_BIN_COUNT + BUFFER_SLACK,
};

const Stft* bank_new(void) {
    Stft* bank = malloc(sizeof *bank);
    if (bank != NULL && !stft_init(bank, JUDGED_RATE_HZ, kernel_level_best())) {
        stft_release(bank);
        free(bank);
        return NULL;
    }
    return bank;
}

static const StftWindows* windows_of(const Stft* bank, size_t low_latency) {
    return &bank->windows[low_latency != 0 ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL];
}

static size_t judged_cells(size_t present_count) {
    const size_t most = cells_present(SPECTRUM_BIN_COUNT);
    return present_count < most ? present_count : most;
}

static void analyse(const Stft* bank, const StftWindows* windows, const float* samples,
                    float* spectrum) {
    alignas(64) float frame[JUDGED_FRAME];
    KERNEL(stft_window)(windows->analysis, samples, NULL, JUDGED_FRAME, frame);
    fft_forward(bank->fft, frame, spectrum);
}

// At low latency, each frame's gains serve again half a hop later.
void bank_forward(const Stft* bank, size_t frame_count, size_t low_latency, size_t present_count,
                  const float* noisy, const CellRow* gains, float* output) {
    const StftWindows* windows = windows_of(bank, low_latency);
    const size_t tail = JUDGED_FRAME - windows->latency_frames;
    alignas(64) float spectrum[2 * PADDED_BIN_COUNT] = {0.0F};
    alignas(64) float samples[JUDGED_FRAME];
    float factors[PADDED_BIN_COUNT] = {0.0F};
    for (size_t frame = 0; frame < frame_count; ++frame) {
        cells_spread(gains[frame].cells, judged_cells(present_count), SPECTRUM_BIN_COUNT, factors);
        for (size_t half = 0; half <= low_latency; ++half) {
            const size_t start = frame * JUDGED_HOP + half * JUDGED_HOP / 2;
            float* sum = output + start + tail;
            analyse(bank, windows, noisy + start, spectrum);
            KERNEL(stft_scale)(spectrum, factors, SPECTRUM_BIN_COUNT);
            fft_inverse(bank->fft, spectrum, samples);
            KERNEL(stft_window)(windows->synthesis, samples + tail, sum, JUDGED_FRAME - tail, sum);
        }
    }
}

static void add_to_cells(const float* spectrum, const float* spectrum_slope, size_t cell_count,
                         float* cells_slope) {
    float products[SPECTRUM_BIN_COUNT];
    for (size_t k = 0; k < SPECTRUM_BIN_COUNT; ++k) {
        products[k] = 2.0F * (spectrum[2 * k] * spectrum_slope[2 * k] +
                              spectrum[2 * k + 1] * spectrum_slope[2 * k + 1]);
    }
    // These two have no mirror image.
    products[0] *= 0.5F;
    products[JUDGED_BIN_COUNT] *= 0.5F;
    for (size_t k = 0; k < SINGLE_CELL_COUNT; ++k) {
        cells_slope[k] += products[k];
    }
    for (size_t k = SINGLE_CELL_COUNT; k < SPECTRUM_BIN_COUNT; ++k) {
        const size_t cell = SINGLE_CELL_COUNT + (k - SINGLE_CELL_COUNT) / NARROW_CELL_BINS;
        cells_slope[cell < cell_count ? cell : cell_count - 1] += products[k];
    }
}

void bank_backward(const Stft* bank, size_t frame_count, size_t low_latency, size_t present_count,
                   const float* noisy, const float* output_slope, CellRow* gains_slope) {
    const StftWindows* windows = windows_of(bank, low_latency);
    const size_t tail = JUDGED_FRAME - windows->latency_frames;
    alignas(64) float spectrum[2 * PADDED_BIN_COUNT];
    alignas(64) float spectrum_slope[2 * PADDED_BIN_COUNT];
    alignas(64) float samples_slope[JUDGED_FRAME] = {0.0F};
    for (size_t frame = 0; frame < frame_count; ++frame) {
        for (size_t half = 0; half <= low_latency; ++half) {
            const size_t start = frame * JUDGED_HOP + half * JUDGED_HOP / 2;
            const float* slope = output_slope + start + tail;
            analyse(bank, windows, noisy + start, spectrum);
            for (size_t i = 0; i < JUDGED_FRAME - tail; ++i) {
                samples_slope[tail + i] = windows->synthesis[i] * slope[i];
            }
            fft_forward(bank->fft, samples_slope, spectrum_slope);
            add_to_cells(spectrum, spectrum_slope, judged_cells(present_count),
                         gains_slope[frame].cells);
        }
    }
}
