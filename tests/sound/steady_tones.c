// The tone canceller as part of the whole: tones go from under the words, as noise does.
#include "expect.h"
#include "host.h"
#include "sounds.h"

static const double rate_hz = 16000.0;
static const double pause_s = 3.0;
static const double length_s = 6.0;

static Clip speech_with(Clip tone) {
    const Clip floor = clip_white_noise(rate_hz, length_s, -70.0, 1);
    return clip_mix(clip_mix(clip_speech(rate_hz, pause_s, length_s), floor), tone);
}

// What passes of the tone is half the difference that its sign makes.
static double drop_under_words_db(Variant variant, Clip tone, float reduction_db) {
    const Clip plus = variant_clean_with(variant, speech_with(tone), "reduction", reduction_db);
    const Clip minus = variant_clean_with(variant, speech_with(clip_scaled(tone, -1.0)),
                                          "reduction", reduction_db);
    const Clip passed = clip_scaled(clip_mix(plus, clip_scaled(minus, -1.0)), 0.5);
    return clip_drop_db(tone, passed, pause_s, length_s - 0.1);
}

static void test_tones(Variant variant) {
    const Clip buzz = sound_tone(rate_hz, length_s, 59.9, 20, -41.0);
    const Clip whine = sound_tone(rate_hz, length_s, 1234.0, 1, -41.0);
    expect_at_least("drop of a buzz in dB", drop_under_words_db(variant, buzz, 40.0F), 20.0);
    expect_at_least("drop of a whine in dB", drop_under_words_db(variant, whine, 40.0F), 20.0);
    expect_within("the same at reduction=6", drop_under_words_db(variant, whine, 6.0F), 5.0, 7.0);

    const Clip input = speech_with(buzz);
    expect_true("reduction=0 returns the input to the bit",
                clip_identical(input, variant_clean_with(variant, input, "reduction", 0.0F)));
    const Clip removed = variant_clean_with(variant, input, "listen", 1.0F);
    expect_at_least("gain of the buzz in listen, in dB",
                    clip_gain_db(buzz, removed, pause_s, length_s - 0.1), -1.0);

    Host* host = host_open(variant, rate_hz);
    const Clip whole = host_process(host, input);
    host_activate(host);
    const Clip pieces = clip_like(input);
    for (size_t done = 0, size = 1; done < input.frame_count; done += size) {
        size = done % 97 + 1 < input.frame_count - done ? done % 97 + 1 : input.frame_count - done;
        host_run(host, clip_frames(input, done, size), clip_frames(pieces, done, size));
    }
    expect_true("the block sizes change no bit", clip_identical(whole, pieces));
    host_activate(host);
    host_process(host, clip_part(input, 0.0, pause_s));
    expect_within("noise meter in dBFS", *host_port(host, "noise_level"), -42.0, -40.0);
    host_close(host);
}

static void test_held_profile(Variant variant) {
    const Clip known = sound_tone(rate_hz, length_s, 1234.0, 1, -41.0);
    const Clip newer = sound_tone(rate_hz, length_s, 523.0, 1, -30.0);
    Host* host = host_open(variant, rate_hz);
    host_learn(host, clip_part(speech_with(known), 0.0, pause_s));
    *host_port(host, "hold_profile") = 1.0F;
    host_activate(host);
    const Clip output = host_clean(host, clip_mix(speech_with(known), newer));
    expect_at_most("gain of the profile's tone in dB",
                   clip_gain_db(known, output, pause_s, length_s - 0.1), -20.0);
    expect_at_least("gain of another in dB", clip_gain_db(newer, output, 1.0, length_s - 0.1),
                    -1.0);
    host_close(host);
}

int main(void) {
    for_each_variant("mono", test_tones);
    expect_case("a held profile");
    test_held_profile(bundle_variant("mono", KALM_ESTIMATOR_STATISTICAL));
    return expect_status();
}
