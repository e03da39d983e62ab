// The tracker against Gerkmann and Hendriks's equations, and what the denoiser's settings make of
// it.
#include "fixtures.h"
#include "speech/analyser.h"

enum {
    BIN_COUNT = 129,
    FRAMES_PER_SECOND = 125,
};

static const NoiseTrackerSettings published = {
    .prior_snr = 31.62F,
    .noise_memory = 0.8F,
    .presence_memory = 0.9F,
    .stagnation_limit = 0.99F,
    .seed_frames = 1,
};

static double published_step(double noise, double power, double* mean_presence) {
    const double prior = published.prior_snr;
    double presence = 1.0 / (1.0 + (1.0 + prior) * exp(-power / noise * prior / (1.0 + prior)));
    *mean_presence = 0.9 * *mean_presence + 0.1 * presence;
    if (*mean_presence > 0.99) {
        presence = fmin(presence, 0.99);
    }
    return 0.8 * noise + 0.2 * ((1.0 - presence) * power + presence * noise);
}

static void test_equations(void) {
    Random random = {1};
    Buffers buffers = {0};
    NoiseTracker tracker;
    noise_tracker_init(&tracker, &published, BIN_COUNT, kernel_level_best(), &buffers);
    CHECK(!buffers.failed);
    noise_tracker_reset(&tracker);
    float* power = take_uniform(&buffers, BIN_COUNT, 1.0, 1.0, &random);
    noise_tracker_update(&tracker, power);

    // The jump by 40 dB makes the estimate stagnate. Each step starts from the tracker's state, so
    // that rounding does not build up.
    for (size_t frame = 0; frame < 120; ++frame) {
        draw_noise_power(power, BIN_COUNT, frame < 40 ? 1.0 : 1e4, &random);
        double expected[BIN_COUNT];
        double mean_presence[BIN_COUNT];
        for (size_t k = 0; k < BIN_COUNT; ++k) {
            mean_presence[k] = tracker.mean_presence[k];
            expected[k] = published_step(tracker.noise[k], power[k], &mean_presence[k]);
        }
        noise_tracker_update(&tracker, power);
        for (size_t k = 0; k < BIN_COUNT; ++k) {
            CHECK_NEAR(tracker.noise[k] / expected[k], 1.0, 1e-3);
            CHECK_NEAR(tracker.mean_presence[k], mean_presence[k], 1e-4);
        }
    }
    buffers_free(&buffers);
}

// Returns the mean over bins of the estimate in dB.
static double track(Analyser* analyser, double level_db, double seconds, Random* random) {
    for (size_t frame = 0; frame < (size_t)(seconds * FRAMES_PER_SECOND); ++frame) {
        draw_noise_power(analyser->power, BIN_COUNT, pow(10.0, level_db / 10.0), random);
        analyser_track(analyser, 1.0F);
    }
    double sum_db = 0.0;
    for (size_t k = 0; k < BIN_COUNT; ++k) {
        sum_db += 10.0 * log10((double)analyser->tracker.noise[k]);
    }
    return sum_db / BIN_COUNT;
}

static void test_following(double level_db) {
    Random random = {2};
    Analyser analyser;
    CHECK(analyser_init(&analyser, BIN_COUNT, &(KalmOptions){.level = kernel_level_best()}));
    analyser_reset(&analyser);
    CHECK_NEAR(track(&analyser, level_db, 2.0, &random), level_db, 2.0);
    // As long as a syllable, it is not noise. Lasting, it is.
    CHECK_NEAR(track(&analyser, level_db + 25.0, 0.25, &random), level_db, 2.0);
    CHECK_NEAR(track(&analyser, level_db + 25.0, 3.0, &random), level_db + 25.0, 3.0);
    CHECK_NEAR(track(&analyser, level_db, 3.0, &random), level_db, 2.0);

    // After silence it can still be divided by.
    track(&analyser, -INFINITY, 15.0, &random);
    for (size_t k = 0; k < BIN_COUNT; ++k) {
        CHECK(analyser.tracker.noise[k] >= NOISE_LEAST_POWER);
    }
    analyser_release(&analyser);
}

int main(void) {
    test_equations();
    test_following(-60.0);
    test_following(-160.0);
    return 0;
}
