// Every rate gets the same treatment, over its full band and at the same pace.
#include "expect.h"
#include "host.h"
#include "spectrum.h"

#include <math.h>

static const double rates_hz[] = {8000, 11025, 16000, 22050, 32000, 44100, 96000, 192000};
static const double reference_rate_hz = 48000.0;

typedef struct {
    double pause_drop_db;
    double top_drop_db;
    double voice_gain_db;
    double fall_s;
} Figures;

// The noise has the same density at every rate.
static Clip hiss(double rate_hz, double length_s, uint64_t seed) {
    return clip_white_noise(rate_hz, length_s, -42.0 + 10.0 * log10(rate_hz / 16000.0), seed);
}

// How long the noise meter takes to follow a fall of 20 dB half-way.
static double fall_time_s(Variant variant, double rate_hz) {
    const double step_s = 0.01;
    const Clip noise = hiss(rate_hz, 2.0, 2);
    const Clip quiet = clip_scaled(noise, 0.1);
    Host* host = host_open(variant, rate_hz);
    host_process(host, noise);
    const float half_way_db = *host_port(host, "noise_level") - 10.0F;
    unsigned steps = 0;
    for (; steps < 200 && *host_port(host, "noise_level") > half_way_db; steps++) {
        host_process(host, clip_part(quiet, steps * step_s, (steps + 1) * step_s));
    }
    host_close(host);
    return steps * step_s;
}

static double top_band_db(Clip clip) {
    static Spectrum spectrum;
    spectrum_measure(&spectrum, clip_part(clip, 1.0, 1.9));
    return spectrum_band_db(&spectrum, 0.45 * clip.rate_hz, clip.rate_hz);
}

static Figures measure(Variant variant, double rate_hz) {
    const Clip speech = clip_speech(rate_hz, 2.0, 3.5);
    const Clip input = clip_mix(speech, hiss(rate_hz, 3.5, 1));
    const Clip output = variant_clean_with(variant, input, "reduction", 20.0F);
    return (Figures){clip_drop_db(input, output, 1.0, 1.9),
                     top_band_db(input) - top_band_db(output),
                     clip_gain_db(speech, output, 2.0, 3.4), fall_time_s(variant, rate_hz)};
}

static void test_rates(Variant variant) {
    const Figures reference = measure(variant, reference_rate_hz);
    expect_within("seconds to follow a fall at 48 kHz", reference.fall_s, 0.02, 1.5);
    for (size_t i = 0; i < COUNT(rates_hz); i++) {
        const Figures figures = measure(variant, rates_hz[i]);
        expect_case("%s at %g Hz", variant.name, rates_hz[i]);
        expect_within("drop in a pause in dB", figures.pause_drop_db, 18.0, 22.0);
        expect_within("drop in the top tenth of the band in dB", figures.top_drop_db, 18.0, 22.0);
        expect_within("voice against 48 kHz in dB", figures.voice_gain_db - reference.voice_gain_db,
                      -0.5, 0.5);
        expect_within("time to follow a fall, over that at 48 kHz",
                      figures.fall_s / reference.fall_s, 0.8, 1.25);
    }
}

// The "s" of "side" reaches well above 8 kHz.
static void test_sibilant_stays(Variant variant) {
    static Spectrum clean;
    static Spectrum cleaned;
    const Clip words = clip_at_level(clip_read(ALSA_SOUNDS_DIR "Side_Left.wav"), -26.0);
    const Clip speech = clip_join(clip_silence(words.rate_hz, 2.0), words);
    const Clip noise = clip_white_noise(words.rate_hz, 3.0, -46.0, 3);
    const Clip output = variant_clean(variant, clip_mix(speech, noise));
    spectrum_measure(&clean, clip_part(speech, 2.04, 2.2));
    spectrum_measure(&cleaned, clip_part(output, 2.04, 2.2));
    expect_at_most("dB that a sibilant loses above 8 kHz",
                   spectrum_band_db(&clean, 8e3, 16e3) - spectrum_band_db(&cleaned, 8e3, 16e3),
                   3.0);
}

int main(void) {
    for_each_denoiser(test_rates);
    for_each_denoiser(test_sibilant_stays);
    return expect_status();
}
