#include "harmonics.h"

#include "base/pi.h"

#include <math.h>

// Quefrencies are in steps of 1/8 ms, so these are pitches of 500 and 64 Hz.
enum {
    FFT_SIZE = 2 * HARMONICS_BIN_COUNT,
    SHORTEST_PERIOD = 16,
    LONGEST_PERIOD = 124,
};

static const float cepstrum_memory = 0.4F;
// A cepstral peak well below this is chance, and one well above it a pitch.
static const float peak_threshold = 0.15F;

void harmonics_init(Harmonics* harmonics, size_t bin_count, KernelLevel level, Buffers* buffers) {
    *harmonics = (Harmonics){.level = level, .fft = fft_new(FFT_SIZE, level)};
    harmonics->taper = buffers_take(buffers, HARMONICS_BIN_COUNT);
    harmonics->spectrum = buffers_take(buffers, FFT_SIZE + 2);
    harmonics->cepstrum = buffers_take(buffers, FFT_SIZE);
    harmonics->mean_cepstrum = buffers_take(buffers, FFT_SIZE);
    harmonics->comb = buffers_take(buffers, bin_count);
    buffers->failed |= harmonics->fft == NULL;
    if (buffers->failed) {
        return;
    }
    for (size_t k = 2; k < HARMONICS_BIN_COUNT; ++k) {
        harmonics->taper[k] = (float)cos(KALM_PI * (double)k / FFT_SIZE);
    }
}

void harmonics_release(Harmonics* harmonics) {
    fft_free(harmonics->fft);
}

void harmonics_reset(Harmonics* harmonics) {
    buffer_fill(harmonics->mean_cepstrum, FFT_SIZE, 0.0F);
}

// Keeps the peaks at pitch periods, and clears the rest.
static void pick_peaks(float* restrict cepstrum, float* restrict mean) {
    for (size_t q = SHORTEST_PERIOD; q < LONGEST_PERIOD; ++q) {
        const float fresh = cepstrum[q] / FFT_SIZE;
        mean[q] = fresh + cepstrum_memory * (mean[q] - fresh);
        const float peak = mean[q] > 0.0F ? mean[q] : 0.0F;
        cepstrum[q] = peak * peak * peak / (peak * peak + peak_threshold * peak_threshold);
    }
    for (size_t q = 0; q < SHORTEST_PERIOD; ++q) {
        cepstrum[q] = 0.0F;
    }
    buffer_fill(cepstrum + LONGEST_PERIOD, FFT_SIZE - LONGEST_PERIOD, 0.0F);
}

void harmonics_update(Harmonics* harmonics, const float* whitened_power) {
    float* restrict spectrum = harmonics->spectrum;
    float* restrict comb = harmonics->comb;
    const float* restrict taper = harmonics->taper;
    KERNEL_CALL(harmonics->level, harmonics_ripple, whitened_power, HARMONICS_BIN_COUNT, comb);
    for (size_t k = 0; k <= HARMONICS_BIN_COUNT; ++k) {
        spectrum[2 * k] = comb[k] * taper[k];
        spectrum[2 * k + 1] = 0.0F;
    }
    fft_inverse(harmonics->fft, spectrum, harmonics->cepstrum);
    pick_peaks(harmonics->cepstrum, harmonics->mean_cepstrum);
    fft_forward(harmonics->fft, harmonics->cepstrum, spectrum);
    for (size_t k = 0; k < HARMONICS_BIN_COUNT; ++k) {
        comb[k] = 2.0F * spectrum[2 * k] * taper[k];
    }
}
