// The comb finds a voice's harmonics, a buried one too, and finds none in noise.
#include "speech/harmonics.h"

#include "fixtures.h"

enum {
    BIN_COUNT = 257,
    FRAME_COUNT = 12,
    BURIED_HARMONIC = 4,
};

// A `spacing_bins` of 0 gives noise alone.
static void feed(Harmonics* harmonics, float* power, size_t spacing_bins) {
    Random random = {1};
    harmonics_reset(harmonics);
    for (size_t frame = 0; frame < FRAME_COUNT; ++frame) {
        draw_noise_power(power, BIN_COUNT, 1.0, &random);
        for (size_t k = spacing_bins; k > 0 && k + 1 < BIN_COUNT; k += spacing_bins) {
            const float level = k == BURIED_HARMONIC * spacing_bins ? 0.0F : 10.0F;
            power[k - 1] += level;
            power[k] += 10.0F * level;
            power[k + 1] += level;
        }
        harmonics_update(harmonics, power);
    }
}

int main(void) {
    Buffers buffers = {0};
    Harmonics harmonics;
    harmonics_init(&harmonics, BIN_COUNT, kernel_level_best(), &buffers);
    CHECK(!buffers.failed);
    float* power = take(&buffers, BIN_COUNT);

    feed(&harmonics, power, 0);
    const double noise_db = signal_rms_db(harmonics.comb, HARMONICS_BIN_COUNT);
    // Pitches from 125 to 312 Hz.
    for (size_t spacing = 4; spacing <= 10; spacing += 2) {
        feed(&harmonics, power, spacing);
        CHECK_RANGE(signal_rms_db(harmonics.comb, HARMONICS_BIN_COUNT) - noise_db, 20.0, INFINITY);
        for (size_t k = spacing; k < 90; k += spacing) {
            CHECK(harmonics.comb[k] > 0.0F);
            CHECK(harmonics.comb[k] > harmonics.comb[k + spacing / 2]);
        }
    }
    feed(&harmonics, power, 0);
    CHECK(signal_rms_db(harmonics.comb, HARMONICS_BIN_COUNT) == noise_db);

    harmonics_release(&harmonics);
    buffers_free(&buffers);
    return 0;
}
