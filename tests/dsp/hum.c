// Hum is told from rumble and from a held vowel, and is forgotten once it has gone.
#include "estimators/learned/hum.h"
#include "fixtures.h"

enum {
    BIN_COUNT = 257,
    HUM_BIN = 3,
    SECOND_FRAMES = 125
};

static const float noise_power = 1e-9F;

// Plays noise and a tone against an estimate that holds `tracked_tone`. Returns the number of
// frames in which bass was removed.
static size_t play(Hum* hum, float tone, float tracked_tone, size_t seconds) {
    Analyser analyser;
    CHECK(analyser_init(&analyser, BIN_COUNT, &(KalmOptions){.level = KERNEL_LEVEL_C}));
    buffer_fill(analyser.tracker.noise, BIN_COUNT, noise_power);
    analyser.tracker.noise[HUM_BIN] += tracked_tone;
    Random random = {1};
    size_t count = 0;
    for (size_t frame = 0; frame < seconds * SECOND_FRAMES; ++frame) {
        // Frames overlap, so the noise is new in only some.
        if (frame % 3 == 0) {
            draw_noise_power(analyser.power, BIN_COUNT, noise_power, &random);
            analyser.power[HUM_BIN] += tone;
        }
        float removal[BIN_COUNT] = {0};
        hum_remove(hum, &analyser, removal);
        count += removal[HUM_BIN] > 0.5F;
    }
    analyser_release(&analyser);
    return count;
}

int main(void) {
    const float tone = 300.0F * noise_power;
    Hum hum = {0};
    CHECK(play(&hum, 0.0F, 0.0F, 120) == 0);
    CHECK(play(&hum, tone, 0.0F, 2) == 0);
    hum = (Hum){0};
    CHECK(play(&hum, tone, tone, 1) > SECOND_FRAMES / 2);
    CHECK_NEAR((double)play(&hum, 0.0F, 0.0F, 30), 20.0 * SECOND_FRAMES, 10.0);
    return 0;
}
