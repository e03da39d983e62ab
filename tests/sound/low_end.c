// A DC offset, and rumble that reaches down to 0 Hz.
#include "expect.h"
#include "host.h"
#include "sounds.h"

static const double rate_hz = 16000.0;

static void test_offset(Variant variant) {
    // The recording has a wandering offset of its own.
    const Clip speech = sound_without_offset(clip_speech(rate_hz, 0.5, 4.0));
    const Clip plain = clip_mix(speech, clip_white_noise(rate_hz, 4.0, -51.0, 1));
    const Clip shifted = clip_like(plain);
    for (size_t i = 0; i < plain.frame_count; i++) {
        shifted.channels[0][i] = plain.channels[0][i] + 0.01F;
    }
    const Clip expected = clip_part(variant_clean(variant, plain), 0.3, 3.9);
    const Clip output = clip_part(variant_clean(variant, shifted), 0.3, 3.9);
    expect_at_least("dB by which the output agrees with that without an offset",
                    clip_snr_db(expected, output), 25.0);
}

// Statistical spares a share of every bin near speech, so it cannot.
static void test_rumble(Variant variant) {
    if (variant.choice == KALM_ESTIMATOR_STATISTICAL) {
        return;
    }
    const Clip speech = clip_join(clip_speech(rate_hz, 2.5, 5.0), clip_silence(rate_hz, 2.0));
    const Clip input = clip_mix(speech, sound_deep_rumble(rate_hz, 7.0, -36.0, 2));
    const Clip output = variant_clean_with(variant, input, "reduction", 20.0F);
    const double before_db = clip_drop_db(input, output, 1.5, 2.4);
    const double after_db = clip_drop_db(input, output, 5.3, 6.9);
    expect_at_least("drop after the words in dB", after_db, 15.0);
    expect_at_least("that less the drop before them", after_db - before_db, -2.0);
}

int main(void) {
    for_each_variant("mono", test_offset);
    for_each_variant("mono", test_rumble);
    return expect_status();
}
