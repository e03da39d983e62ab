// What tones.h promises whatever the sound: runs, reset, silence, rates, levels and wild input.
#include "harness.h"

#include <math.h>
#include <string.h>

static const double length_s = 2.0;

static Sound hum_and_whine(double rate_hz) {
    const Sound tone = sound_silence(rate_hz, length_s);
    add_note(tone, (Note){.frequency_hz = 50.0, .harmonic_count = 12, .level_db = TONE_DB});
    add_note(tone, (Note){.frequency_hz = 0.45 * fmin(rate_hz, 32000.0) + 30.0,
                          .harmonic_count = 1,
                          .level_db = rate_hz > 9000.0 ? TONE_DB : -INFINITY});
    return tone;
}

static Sound in_noise(Sound tone) {
    return sound_sum(tone, 1.0, sound_noise(tone.rate_hz, length_s, FLOOR_DB));
}

static void check_cancels(Sound tone, Sound input, Wiring wiring) {
    CHECK_RANGE(fall_db(tone, cancel(input, wiring).estimate, 1.6, 1.95), 30.0, INFINITY);
}

static void works_at_any_rate_and_level(void) {
    const double rates_hz[] = {8000.0, 9250.0, 11025.0, 44100.0, 192000.0};
    for (size_t i = 0; i < sizeof rates_hz / sizeof *rates_hz; ++i) {
        const Sound tone = hum_and_whine(rates_hz[i]);
        check_cancels(tone, in_noise(tone), usual_wiring());
    }
    const Sound tone = hum_and_whine(16000.0);
    const Sound input = in_noise(tone);
    check_cancels(tone, input, (Wiring){.level = KERNEL_LEVEL_C});
    const double gains[] = {1e-4, 1e7};
    for (size_t i = 0; i < sizeof gains / sizeof *gains; ++i) {
        check_cancels(sound_sum(tone, gains[i] - 1.0, tone),
                      sound_sum(input, gains[i] - 1.0, input), usual_wiring());
    }
}

static bool are_identical(Sound first, Sound second) {
    return memcmp(first.samples, second.samples, first.count * sizeof(float)) == 0;
}

static void ignores_runs_and_rests_in_silence(void) {
    const Sound tone = sound_silence(16000.0, 3.0);
    add_note(tone, (Note){.frequency_hz = 60.0, .harmonic_count = 12, .level_db = TONE_DB});
    const Sound input = sound_sum(tone, 1.0, sound_noise(16000.0, 3.0, FLOOR_DB));
    const Sound gap = sound_part(input, 1.803, 2.1);
    memset(gap.samples, 0, gap.count * sizeof(float));
    const Sound estimate = cancel(input, usual_wiring()).estimate;
    CHECK_RANGE(fall_db(tone, estimate, 1.6, 1.8), 30.0, INFINITY);
    const Sound in_gap = sound_part(estimate, 1.8035, 2.1);
    CHECK(are_identical(in_gap, gap));
    CHECK_RANGE(fall_db(tone, estimate, 2.6, 2.95), 25.0, INFINITY);

    Wiring wiring = usual_wiring();
    wiring.longest_run = 1;
    CHECK(are_identical(cancel(input, wiring).estimate, estimate));
    wiring.longest_run = 64;
    wiring.after_reset = true;
    CHECK(are_identical(cancel(input, wiring).estimate, estimate));
}

static void finds_nothing_in_noise(void) {
    const Outcome outcome = cancel(sound_noise(16000.0, 20.0, -30.0), usual_wiring());
    CHECK(isinf(outcome.lock_s));
    CHECK(sound_db(outcome.estimate, 0.0, 20.0) < -100.0);
}

// Locks on a tone without any noise, and then meets leaps of up to 280 dB.
static void survives_wild_input(uint64_t seed) {
    Random random = {seed};
    const Sound input = sound_silence(8000.0, 6.0);
    add_note(
        input,
        (Note){.frequency_hz = 50.0, .harmonic_count = 5, .level_db = 100.0 - 45.0 * (double)seed});
    for (size_t i = 2 * 8000; i < input.count;) {
        const size_t end = i + 1 + random_below(&random, 3000);
        const size_t kind = random_below(&random, 5);
        const float level = (float)pow(10.0, 6.0 - 14.0 * random_uniform(&random));
        for (; i < end && i < input.count; ++i) {
            const float noise = level * (float)(2.0 * random_uniform(&random) - 1.0);
            const float kinds[] = {input.samples[i], 0.0F, level, i % 2 ? level : -level, noise};
            input.samples[i] = kinds[kind];
        }
    }
    const Outcome outcome = cancel(input, usual_wiring());
    CHECK_RANGE(outcome.lock_s, 0.0, 2.0);
    for (size_t i = 0; i < input.count; ++i) {
        CHECK_RANGE(outcome.estimate.samples[i], -2e6, 2e6);
    }
}

int main(void) {
    works_at_any_rate_and_level();
    ignores_runs_and_rests_in_silence();
    finds_nothing_in_noise();
    for (uint64_t seed = 0; seed < 6; ++seed) {
        survives_wild_input(seed);
    }
    sounds_free();
    return 0;
}
