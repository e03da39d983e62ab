// A voice that is held or laughs for three seconds after a sentence does not fade.
#include "expect.h"
#include "host.h"
#include "sounds.h"

static const double rate_hz = 16000.0;
static const double start_s = 3.3;
static const double held_s = 3.0;

static const struct {
    const char* name;
    Voice voice;
} voices[] = {
    {"aaah at 120 Hz", {120.0, 0.0, {730.0, 1090.0, 2440.0}, 1.0}},
    {"aaah at 220 Hz", {220.0, 0.0, {850.0, 1220.0, 2810.0}, 1.0}},
    {"mmm", {140.0, 0.0, {250.0, 1100.0, 2200.0}, 1.5}},
    {"a sung note", {330.0, 0.02, {450.0, 850.0, 2800.0}, 1.0}},
};

static void check_kept(Variant variant, const char* name, Clip voice) {
    const Clip sentence = clip_join(clip_speech(rate_hz, 1.0, 3.0), clip_silence(rate_hz, 0.3));
    const Clip speech = clip_join(sentence, voice);
    const Clip noise = sound_pink_noise(rate_hz, start_s + held_s, -51.0, 1);
    const Clip output = variant_clean(variant, clip_mix(speech, noise));
    for (unsigned second = 0; second < held_s; second++) {
        expect_case("%s, %s, second %u", variant.name, name, second + 1);
        expect_at_least("gain in dB",
                        clip_gain_db(speech, output, start_s + second, start_s + second + 0.95),
                        -3.0);
    }
}

// Statistical takes whatever is steady for noise.
static void test_held_voices(Variant variant) {
    if (variant.choice == KALM_ESTIMATOR_STATISTICAL) {
        return;
    }
    for (size_t i = 0; i < COUNT(voices); i++) {
        check_kept(variant, voices[i].name, sound_held_voice(voices[i].voice, rate_hz, held_s));
    }
    check_kept(variant, "a low laugh", sound_laugh(220.0, rate_hz, held_s));
    check_kept(variant, "a high laugh", sound_laugh(420.0, rate_hz, held_s));
}

int main(void) {
    for_each_variant("mono", test_held_voices);
    return expect_status();
}
