// The meters against spectra whose readings are known.
#include "suppressor/meters.h"

#include "fixtures.h"

enum {
    BIN_COUNT = 257,
    SETTLING_HOPS = 250,
};

static const double bin_hz = 31.25;

static Meters settled(const Analyser* analyser, float* removal, float removed_share) {
    Meters meters = {0};
    buffer_fill(removal, BIN_COUNT, removed_share);
    for (size_t hop = 0; hop < SETTLING_HOPS; ++hop) {
        meters_update(&meters, analyser, removal);
    }
    return meters;
}

int main(void) {
    const Meters unused = {0};
    CHECK(meters_speech_percent(&unused) == 0.0F);
    CHECK_NEAR(meters_noise_dbfs(&unused, bin_hz), -120.0, 1e-3);

    Analyser analyser;
    CHECK(analyser_init(&analyser, BIN_COUNT, &(KalmOptions){.level = kernel_level_best()}));
    float* removal = take(&analyser.buffers, BIN_COUNT);
    const float density = (float)(1e-5 / (BIN_COUNT * bin_hz));
    buffer_fill(analyser.tracker.noise, BIN_COUNT, density);
    buffer_fill(analyser.power, BIN_COUNT, 4.0F * density);
    buffer_fill(analyser.whitened, BIN_COUNT, 4.0F);

    const Meters all_noise = settled(&analyser, removal, 1.0F);
    CHECK_NEAR(meters_noise_dbfs(&all_noise, bin_hz), -50.0, 0.01);
    CHECK_NEAR(meters_speech_percent(&all_noise), 0.0, 0.01);

    const Meters all_speech = settled(&analyser, removal, 0.0F);
    CHECK_NEAR(meters_speech_percent(&all_speech), 100.0, 0.01);

    Meters mixed = settled(&analyser, removal, 0.5F);
    for (size_t hop = 0; hop < SETTLING_HOPS; ++hop) {
        meters_decay(&mixed);
    }
    CHECK_NEAR(meters_speech_percent(&mixed), 0.0, 0.01);
    CHECK_NEAR(meters_noise_dbfs(&mixed, bin_hz), -50.0, 0.01);

    analyser_release(&analyser);
    return 0;
}
