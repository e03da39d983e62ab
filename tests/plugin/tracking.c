// The noise estimate through cold starts, steps, digital silence, changes of level and claps.
#include "expect.h"
#include "host.h"

#include <math.h>

static const double rate_hz = 16000.0;
// What steady noise must fall by at a reduction of 20 dB, and so at the default.
static const double settled_drop_db = 18.0;

// Held to an instance that heard the noise alone first.
static void test_speech_from_the_first_sample(Variant variant) {
    const double lead_s = 2.0;
    const double starts_s[] = {0.05, 0.55, 1.2, 2.6, 4.0};
    const Clip noise = clip_white_noise(rate_hz, lead_s + 2.0, -46.0, 1);
    for (size_t i = 0; i < COUNT(starts_s); i++) {
        const Clip speech =
            clip_part(clip_speech(rate_hz, 0.0, 6.0), starts_s[i], starts_s[i] + 2.0);
        const Clip input = clip_mix(clip_join(clip_silence(rate_hz, lead_s), speech), noise);
        const Clip warm = clip_part(variant_clean(variant, input), lead_s, lead_s + 2.0);
        const Clip cold = variant_clean(variant, clip_part(input, lead_s, lead_s + 2.0));
        expect_case("%s, speech from %g s on", variant.name, starts_s[i]);
        expect_at_most("dB of speech lost to the cold start, 1 to 1.5 s in",
                       clip_gain_db(speech, warm, 1.0, 1.5) - clip_gain_db(speech, cold, 1.0, 1.5),
                       1.0);
    }
}

static void check_step(Variant variant, const char* name, Clip noise, double step_s) {
    const Clip loud = clip_part(noise, step_s, step_s + 2.5);
    Host* host = host_open(variant, noise.rate_hz);
    host_process(host, clip_scaled(clip_part(noise, 0.0, step_s), pow(10.0, -15.0 / 20.0)));
    const double before_db = *host_port(host, "noise_level");
    host_process(host, clip_part(loud, 0.0, 2.0));
    expect_case("%s, 2 s after %s rose by 15 dB", variant.name, name);
    expect_within("rise of the meter in dB", *host_port(host, "noise_level") - before_db, 13, 17);
    const Clip rest = clip_part(loud, 2.0, 2.5);
    expect_at_least("drop in dB", clip_drop_db(rest, host_clean(host, rest), 0.0, 0.4),
                    settled_drop_db);
    host_close(host);
}

static void test_noise_step(Variant variant) {
    check_step(variant, "white noise", clip_white_noise(48000.0, 6.0, -35.0, 2), 3.0);
    check_step(variant, "rumble", clip_rumble(rate_hz, 6.0, -35.0, 3), 3.4);
}

static double least_drop_db(Clip input, Clip output, double start_s, double end_s) {
    const double window_s = 0.05;
    double least = INFINITY;
    for (unsigned i = 0; start_s + (i + 1) * window_s <= end_s; i++) {
        const double from_s = start_s + i * window_s;
        least = fmin(least, clip_drop_db(input, output, from_s, from_s + window_s));
    }
    return least;
}

static void test_silence_at_the_start(Variant variant) {
    const double silence_s = 2.003;
    const Clip noise = clip_white_noise(rate_hz, 1.6, -35.0, 4);
    const Clip output = variant_clean(variant, clip_join(clip_silence(rate_hz, silence_s), noise));
    const Clip after = clip_part(output, silence_s, silence_s + 1.6);
    expect_true("silence stays silent", clip_peak(clip_part(output, 0.0, 1.9)) == 0.0);
    expect_at_most("dB above a start without silence, in the first 0.5 s",
                   clip_drop_db(after, variant_clean(variant, noise), 0.0, 0.5), 2.0);
    expect_at_least("least drop in dB over 50 ms, from 0.5 s on",
                    least_drop_db(noise, after, 0.5, 1.5), settled_drop_db - 3.0);
}

static void test_mute(Variant variant) {
    const Clip noise = clip_white_noise(rate_hz, 3.003, -35.0, 5);
    Host* host = host_open(variant, rate_hz);
    host_process(host, noise);
    const double before_db = *host_port(host, "noise_level");
    const Clip muted = host_process(host, clip_silence(rate_hz, 10.002));
    expect_true("a mute is silent", clip_peak(clip_part(muted, 0.1, 10.0)) == 0.0);
    expect_within("change of the meter over a mute in dB",
                  *host_port(host, "noise_level") - before_db, -1.0, 1.0);
    expect_at_least("least drop in dB over 50 ms after a mute",
                    least_drop_db(noise, host_clean(host, noise), 0.0, 2.0), settled_drop_db - 3.0);
    host_close(host);
}

static void test_quieter_recording(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 1.5, 6.0);
    const Clip loud = variant_clean(variant, input);
    const Clip quiet = clip_scaled(variant_clean(variant, clip_scaled(input, 0.01)), 100.0);
    expect_at_least("dB by which a run 40 dB quieter agrees", clip_snr_db(loud, quiet), 30.0);
    expect_within("dB between the two in a pause", clip_drop_db(loud, quiet, 0.5, 1.4), -1.0, 1.0);
}

// Starts 20 dB above the voice and dies away in a small room.
static Clip clap_at(double time_s, double length_s) {
    const Clip clap = clip_white_noise(rate_hz, length_s - time_s, -6.0, 3);
    for (size_t i = 0; i < clap.frame_count; i++) {
        clap.channels[0][i] *= (float)exp(-fmin((double)i / rate_hz / 0.015, 30.0));
    }
    return clip_join(clip_silence(rate_hz, time_s), clap);
}

static void test_clap(Variant variant) {
    const double length_s = 6.0;
    const double times_s[] = {2.7, 3.4, 4.6};
    const Clip speech = clip_speech(rate_hz, 2.0, length_s);
    const Clip input = clip_mix(speech, clip_white_noise(rate_hz, length_s, -41.0, 4));
    const Clip calm = variant_clean(variant, input);
    for (size_t i = 0; i < COUNT(times_s); i++) {
        const Clip clapped = variant_clean(variant, clip_mix(input, clap_at(times_s[i], length_s)));
        expect_case("%s, clap at %g s", variant.name, times_s[i]);
        double most_db = -INFINITY;
        for (unsigned part = 0; part < 4; part++) {
            const double from_s = times_s[i] + 0.1 + 0.25 * part;
            most_db = fmax(most_db, clip_gain_db(speech, calm, from_s, from_s + 0.25) -
                                        clip_gain_db(speech, clapped, from_s, from_s + 0.25));
        }
        expect_at_most("most dB of voice lost in the next second", most_db, 1.0);
    }
}

int main(void) {
    for_each_denoiser(test_speech_from_the_first_sample);
    for_each_denoiser(test_noise_step);
    for_each_denoiser(test_silence_at_the_start);
    for_each_denoiser(test_mute);
    for_each_denoiser(test_quieter_recording);
    for_each_denoiser(test_clap);
    return expect_status();
}
