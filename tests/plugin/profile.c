// Learning, holding and clearing a noise profile with the controls.
#include "expect.h"
#include "host.h"

static const double rate_hz = 16000.0;
static const double learned_db = -45.0;

static Host* open_and_learn(Variant variant) {
    Host* host = host_open(variant, rate_hz);
    host_learn(host, clip_rumble(rate_hz, 2.0, learned_db, 1));
    return host;
}

static double noise_level_after(Host* host, Clip input) {
    host_process(host, input);
    return *host_port(host, "noise_level");
}

static void test_hold_and_carry_on(Variant variant) {
    const Clip louder = clip_rumble(rate_hz, 3.0, learned_db + 10.0, 2);
    const Clip moment = clip_part(louder, 0.0, 0.1);
    Host* host = open_and_learn(variant);
    expect_true("a profile is stored", *host_port(host, "has_profile") == 1.0F);
    *host_port(host, "hold_profile") = 1.0F;
    const double held_db = noise_level_after(host, moment);
    // The right channel is 3 dB quieter, and the meter reads the mean power of the two.
    const double spread_db = variant.plugin->channel_count == 2 ? 1.3 : 0.0;
    expect_within("held level less the noise's", held_db + spread_db - learned_db, -0.5, 0.5);
    expect_true("it holds in louder noise", noise_level_after(host, louder) == held_db);
    expect_true("it holds under speech",
                noise_level_after(host, clip_speech(rate_hz, 0.0, 3.0)) == held_db);

    *host_port(host, "hold_profile") = 0.0F;
    expect_within("released, it follows by dB", noise_level_after(host, louder) - held_db, 7, 12);
    *host_port(host, "hold_profile") = 1.0F;
    expect_true("held again, it is the same", noise_level_after(host, moment) == held_db);

    host_learn(host, louder);
    expect_within("learning again replaces it, by dB", noise_level_after(host, moment) - held_db,
                  9.5, 10.5);
    host_close(host);
}

// Without a profile the first syllable is all that the tracker has to go by.
static void test_profile_helps_a_start_in_speech(Variant variant) {
    const Clip speech = clip_part(clip_speech(rate_hz, 0.0, 2.0), 0.55, 1.55);
    const Clip input = clip_mix(speech, clip_rumble(rate_hz, 1.0, learned_db, 3));
    const double cold_db = clip_snr_db(speech, variant_clean(variant, input));
    for (unsigned hold = 0; hold < 2; hold++) {
        Host* host = open_and_learn(variant);
        *host_port(host, "hold_profile") = (float)hold;
        host_activate(host);
        expect_case("%s, hold_profile=%u", variant.name, hold);
        expect_at_least("dB of SNR gained in the first second",
                        clip_snr_db(speech, host_clean(host, input)) - cold_db, 0.1);
        host_close(host);
    }
}

static void test_without_a_profile(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.5, 1.5);
    const Clip usual = variant_clean(variant, input);
    expect_true("holding nothing changes nothing",
                clip_identical(usual, variant_clean_with(variant, input, "hold_profile", 1.0F)));

    Host* host = open_and_learn(variant);
    *host_port(host, "hold_profile") = 1.0F;
    *host_port(host, "clear_profile") = 1.0F;
    host_process(host, clip_silence(rate_hz, 0.0));
    expect_true("clearing forgets it", *host_port(host, "has_profile") == 0.0F);
    host_activate(host);
    host_learn(host, clip_silence(rate_hz, 0.5));
    expect_true("silence is not learned", *host_port(host, "has_profile") == 0.0F);
    host_activate(host);
    expect_true("the sound is as before", clip_identical(usual, host_clean(host, input)));

    host_learn(host, input);
    expect_true("clear, left on, spares a new profile", *host_port(host, "has_profile") == 1.0F);
    host_close(host);
}

int main(void) {
    for_each_denoiser(test_hold_and_carry_on);
    for_each_denoiser(test_profile_helps_a_start_in_speech);
    for_each_denoiser(test_without_a_profile);
    return expect_status();
}
