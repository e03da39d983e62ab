#include "hum.h"

#include <math.h>
#include <string.h>

enum {
    // Up to about 280 Hz.
    BASS_BIN_COUNT = 10,
    // 40 ms, or about two periods.
    SPAN_FRAMES = 5,
    CONSTANT_SPAN_COUNT = 8,
    // 20 s, to last through talk with no pause in it.
    HOLD_FRAMES = 2500,
};

static const float most_change = 0.05F;

static void listen_for_hum(Hum* hum, const Analyser* analyser) {
    float noise = 0.0F;
    for (size_t k = 1; k < BASS_BIN_COUNT; ++k) {
        hum->span_power += analyser->power[k];
        noise += analyser->tracker.noise[k];
    }
    hum->held_frames -= hum->held_frames > 0;
    if (++hum->span_frames < SPAN_FRAMES) {
        return;
    }
    const float power = hum->span_power;
    float* earlier = hum->earlier_powers;
    const float change =
        fminf(fabsf(power - earlier[0]), fabsf(power - earlier[HUM_CYCLE_SPANS - 1]));
    // A held vowel is constant too, but stands above the noise.
    const bool is_constant = change < most_change * power && power < 2.0F * SPAN_FRAMES * noise;
    hum->constant_span_count = is_constant ? hum->constant_span_count + 1 : 0;
    if (hum->constant_span_count >= CONSTANT_SPAN_COUNT) {
        hum->held_frames = HOLD_FRAMES;
    }
    memmove(earlier + 1, earlier, (HUM_CYCLE_SPANS - 1) * sizeof *earlier);
    earlier[0] = power;
    hum->span_power = 0.0F;
    hum->span_frames = 0;
}

void hum_remove(Hum* hum, const Analyser* analyser, float* removal) {
    listen_for_hum(hum, analyser);
    for (size_t k = 0; k < BASS_BIN_COUNT && hum->held_frames > 0; ++k) {
        // The first pass lags at an onset, where the frame's own excess speaks instead.
        const float onset = 0.3F * (analyser->whitened[k] - 2.5F);
        const float speech = fmaxf(1.5F * analyser->first_pass[k], onset);
        removal[k] = fmaxf(removal[k], 1.0F - speech);
    }
}
