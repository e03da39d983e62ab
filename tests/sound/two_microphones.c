// Channels that carry different sounds are cleaned as two mono instances would clean them.
#include "expect.h"
#include "host.h"
#include "sounds.h"

static const double rate_hz = 16000.0;
static const double length_s = 6.0;

static Variant mono_like(Variant variant) {
    Variant mono = bundle_variant("mono", variant.choice);
    mono.low_latency = variant.low_latency;
    return mono;
}

static Clip other_talker(double pause_s) {
    const Clip words = clip_at_level(clip_read(POCKETSPHINX_DIR "cards/005.wav"), -26.0);
    const Clip padded = clip_join(clip_join(clip_silence(rate_hz, pause_s), words),
                                  clip_silence(rate_hz, length_s));
    return clip_part(padded, 0.0, length_s);
}

static void check_like_mono(Variant variant, const char* name, const Clip voices[2],
                            const Clip inputs[2]) {
    for (unsigned left = 0; left < 2; left++) {
        const Clip output = variant_clean(variant, clip_stereo(inputs[left], inputs[1 - left]));
        for (unsigned i = 0; i < 2; i++) {
            const Clip alone = variant_clean(mono_like(variant), inputs[i]);
            expect_case("%s, %s, voice %u on channel %u", variant.name, name, i, i ^ left);
            expect_at_least("dB of SNR over that of a mono instance",
                            clip_snr_db(voices[i], clip_channel(output, i ^ left)) -
                                clip_snr_db(voices[i], alone),
                            -2.0);
        }
    }
}

static void test_two_microphones(Variant variant) {
    const Clip loud = sound_pink_noise(rate_hz, length_s, -30.0, 1);
    const Clip faint = sound_pink_noise(rate_hz, length_s, -66.0, 2);
    const Clip host = other_talker(2.0);
    const Clip guest = clip_scaled(clip_speech(rate_hz, 0.7, length_s), 0.3);
    const Clip voices[] = {host, guest};
    check_like_mono(variant, "one in loud noise", voices,
                    (Clip[]){clip_mix(host, loud), clip_mix(guest, faint)});
    const Clip equal[] = {clip_white_noise(rate_hz, length_s, -45.0, 3),
                          clip_white_noise(rate_hz, length_s, -45.0, 4)};
    check_like_mono(variant, "in like noise", voices,
                    (Clip[]){clip_mix(host, equal[0]), clip_mix(guest, equal[1])});
}

// Linked channels lose the same share of each bin, so they keep their ratio.
static double linkage_db(Clip output, double ratio, double from_s, double to_s) {
    const Clip left = clip_part(clip_channel(output, 0), from_s, to_s);
    return clip_snr_db(clip_scaled(left, ratio), clip_part(clip_channel(output, 1), from_s, to_s));
}

static void test_the_link_returns(Variant variant) {
    const Clip shared = clip_noisy_speech(rate_hz, 0.0, length_s);
    const Clip twice = clip_join(shared, shared);
    const Clip left = clip_join(clip_white_noise(rate_hz, 2.0, -30.0, 5), twice);
    const Clip right =
        clip_join(clip_scaled(clip_speech(rate_hz, 0.3, 2.0), 0.1), clip_scaled(twice, 0.5));
    const Clip output = variant_clean(variant, clip_stereo(left, right));
    expect_case("%s, one voice after two sounds", variant.name);
    expect_at_least("dB by which the channels agree", linkage_db(output, 0.5, 11.0, 13.5), 80.0);
    for (unsigned part = 0; part < 16; part++) {
        const double from_s = 3.0 + 0.5 * part;
        const double balance_db =
            clip_drop_db(clip_channel(output, 0), clip_channel(output, 1), from_s, from_s + 0.5);
        expect_within("balance on the way there, in dB", balance_db, 5.0, 7.0);
    }
}

int main(void) {
    for_each_variant("stereo", test_two_microphones);
    for_each_variant("stereo", test_the_link_returns);
    return expect_status();
}
