#include "meters.h"

#include "base/array.h"

#include <math.h>

enum {
    HOPS_PER_READING = 4,
    // About 125 Hz to 4 kHz.
    FIRST_VOICE_BIN = 4,
    VOICE_BIN_COUNT = 124,
};

static const float reading_memory = 0.6F;

static void smooth(float* mean, float fresh) {
    *mean = fresh + reading_memory * (*mean - fresh);
}

static bool is_due(Meters* meters) {
    const bool due = meters->hops_to_skip == 0;
    meters->hops_to_skip = due ? HOPS_PER_READING - 1 : meters->hops_to_skip - 1;
    return due;
}

void meters_update(Meters* meters, const Analyser* analyser, const float* removal) {
    if (!is_due(meters)) {
        return;
    }
    const KernelLevel level = analyser->options.level;
    meters->noise_power =
        KERNEL_CALL(level, array_sum, analyser->tracker.noise, analyser->tracker.bin_count);

    // The share of the voice band's whitened power that the filter keeps as speech.
    const float* voice = analyser->whitened + FIRST_VOICE_BIN;
    const float whole = KERNEL_CALL(level, array_sum, voice, VOICE_BIN_COUNT);
    const float lost =
        KERNEL_CALL(level, array_dot, voice, removal + FIRST_VOICE_BIN, VOICE_BIN_COUNT);
    smooth(&meters->speech_share, whole > 0.0F ? 1.0F - lost / whole : 0.0F);
}

void meters_decay(Meters* meters) {
    if (is_due(meters)) {
        smooth(&meters->speech_share, 0.0F);
    }
}

void meters_merge(Meters* meters, const Meters* other) {
    meters->noise_power = 0.5F * (meters->noise_power + other->noise_power);
    meters->speech_share = fmaxf(meters->speech_share, other->speech_share);
}

static float clamp(float value, float low, float high) {
    return fminf(fmaxf(value, low), high);
}

float meters_speech_percent(const Meters* meters) {
    return clamp(100.0F * (meters->speech_share - 0.1F) / 0.6F, 0.0F, 100.0F);
}

float meters_noise_dbfs(const Meters* meters, double bin_hz) {
    return 10.0F * log10f(clamp(meters->noise_power * (float)bin_hz, 1e-12F, 1.0F));
}
