// The filter bank gives its input back after the stated delay, and its bins are a power density.
#include "bank/stft.h"

#include "fixtures.h"

#include <string.h>

enum {
    HOP_COUNT = 16,
};

static void test_reconstruction(Stft* stft, StftMode mode) {
    Random random = {1};
    const size_t hop = stft->hop_length;
    const size_t count = HOP_COUNT * hop;
    // Silence comes before the input.
    float* padded = take(&stft->buffers, stft->frame_length + count);
    float* input = padded + stft->frame_length;
    signal_add_white_noise(input, count, 0.1, &random);
    float* output = take(&stft->buffers, count);
    float* spectrum = take(&stft->buffers, stft_spectrum_length(stft));
    float* overlap = take(&stft->buffers, stft->frame_length + hop);

    for (size_t start = 0; start < count; start += hop) {
        stft_analyse(stft, mode, padded + start, spectrum);
        stft_synthesise(stft, mode, spectrum, overlap);
        if (mode == STFT_MODE_LOW_LATENCY) {
            stft_analyse(stft, mode, padded + start + hop / 2, spectrum);
            stft_synthesise_halfway(stft, spectrum, overlap);
        }
        memcpy(output + start, overlap, hop * sizeof(float));
    }
    const float* delayed = input - stft->windows[mode].latency_frames;
    CHECK_RANGE(signal_snr_db(delayed, output, count), 110.0, INFINITY);
}

static void test_tone(Stft* stft, StftMode mode, double rate_hz) {
    const double tone_hz = 32.0 * stft->bin_hz;
    float* frame = take(&stft->buffers, stft->frame_length);
    float* spectrum = take(&stft->buffers, stft_spectrum_length(stft));
    float* power = take(&stft->buffers, stft->bin_count);
    for (size_t i = 0; i < stft->frame_length; ++i) {
        frame[i] = (float)sin(2.0 * PI * tone_hz * (double)i / rate_hz);
    }
    stft_analyse(stft, mode, frame, spectrum);
    KERNEL_CALL(stft->level, stft_power, &spectrum, 1, stft->bin_count, power);

    double mean_square = 0.0;
    for (size_t k = 0; k < stft->bin_count; ++k) {
        mean_square += power[k] * stft->bin_hz;
        CHECK(power[k] <= power[32]);
    }
    CHECK_NEAR(mean_square, 0.5, 1e-3);
}

int main(void) {
    const double rates_hz[] = {8000.0, 8249.0, 11025.0, 22050.0, 44100.0, 47999.5, 192000.0};
    const double longest_delay_s[STFT_MODE_COUNT] = {0.032, 0.010};
    for (size_t i = 0; i < COUNT_OF(rates_hz); ++i) {
        Stft stft;
        CHECK(stft_init(&stft, rates_hz[i], kernel_level_best()));
        for (StftMode mode = 0; mode < STFT_MODE_COUNT; ++mode) {
            CHECK((double)stft.windows[mode].latency_frames / rates_hz[i] <= longest_delay_s[mode]);
            test_reconstruction(&stft, mode);
            test_tone(&stft, mode, rates_hz[i]);
        }
        stft_release(&stft);
    }
    return 0;
}
