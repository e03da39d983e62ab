// Both channels get one treatment, whatever the wiring.
#include "expect.h"
#include "host.h"

static const double rate_hz = 48000.0;

static void expect_like_mono(const char* what, Clip mono, Clip stereo, unsigned channel) {
    expect_at_least(what, clip_snr_db(mono, clip_channel(stereo, channel)), 30.0);
}

static void test_wiring(Variant variant) {
    Variant single = bundle_variant("mono", variant.choice);
    single.low_latency = variant.low_latency;
    const Clip input = clip_noisy_speech(rate_hz, 1.0, 3.0);
    const Clip mono = variant_clean(single, input);

    const Clip twice = variant_clean(variant, clip_stereo(input, input));
    expect_like_mono("equal channels against mono in dB", mono, twice, 0);
    expect_true("they stay equal", clip_identical(clip_channel(twice, 0), clip_channel(twice, 1)));

    const Clip opposed = variant_clean(variant, clip_stereo(input, clip_scaled(input, -1.0)));
    expect_like_mono("opposite polarity, left against mono in dB", mono, opposed, 0);
    expect_like_mono("right against mono in dB", clip_scaled(mono, -1.0), opposed, 1);

    const Clip left = variant_clean(variant, clip_stereo(input, clip_like(input)));
    const Clip right = variant_clean(variant, clip_stereo(clip_like(input), input));
    expect_like_mono("left alone against mono in dB", mono, left, 0);
    expect_like_mono("right alone against mono in dB", mono, right, 1);
    expect_true("a dead channel stays silent",
                clip_peak(clip_channel(left, 1)) + clip_peak(clip_channel(right, 0)) == 0.0);
}

// The voice is 9 dB weaker on the right, in noise of its own, where a separate decision would
// take more of it.
static void test_image_stays(Variant variant) {
    const Clip left = clip_speech(rate_hz, 1.0, 4.0);
    const Clip right = clip_scaled(left, 0.35);
    const Clip input = clip_stereo(clip_mix(left, clip_white_noise(rate_hz, 4.0, -32.0, 1)),
                                   clip_mix(right, clip_white_noise(rate_hz, 4.0, -32.0, 2)));
    const Clip output = variant_clean(variant, input);
    for (unsigned part = 0; part < 5; part++) {
        const double from_s = 1.2 + 0.5 * part;
        expect_within("shift of the voice's balance in dB",
                      clip_gain_db(left, output, from_s, from_s + 0.5) -
                          clip_gain_db(right, clip_channel(output, 1), from_s, from_s + 0.5),
                      -0.4, 0.4);
    }
    expect_at_least("drop of the right channel's noise in dB",
                    clip_drop_db(clip_channel(input, 1), clip_channel(output, 1), 0.5, 0.95), 12.0);
}

int main(void) {
    for_each_variant("stereo", test_wiring);
    for_each_variant("stereo", test_image_stays);
    return expect_status();
}
