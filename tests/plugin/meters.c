// What the meters read in noise, in speech and in silence.
#include "expect.h"
#include "host.h"

#include <math.h>

static const double rate_hz = 48000.0;

static double mean_reading(Host* host, const char* symbol, Clip input) {
    const size_t block = 480;
    const size_t count = input.frame_count / block;
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        host_process(host, clip_frames(input, i * block, block));
        sum += *host_port(host, symbol);
    }
    return sum / (double)count;
}

// The meter's mean share of the power, against the output's, over the same steady noise.
static double reduction_error_db(Host* host, Clip noise) {
    const size_t block = 480;
    const size_t count = noise.frame_count / block;
    double shown = 0.0;
    double played = 0.0;
    for (size_t i = 0; i < count; i++) {
        const Clip output = host_process(host, clip_frames(noise, i * block, block));
        played += pow(10.0, (clip_level_db(output) - clip_level_db(noise)) / 10.0);
        shown += pow(10.0, -*host_port(host, "current_reduction") / 10.0);
    }
    return 10.0 * log10(played / shown);
}

static void test_meters(Variant variant) {
    const Clip mono = clip_noisy_speech(rate_hz, 4.0, 6.0);
    const Clip input = variant.plugin->channel_count == 1 ? mono : clip_stereo(mono, mono);
    const Clip noise = clip_part(input, 2.0, 3.0);
    const Clip speech = clip_part(input, 4.0, 6.0);
    Host* host = host_open(variant, rate_hz);
    host_process(host, clip_like(noise));
    expect_true("at rest before any sound", *host_port(host, "noise_level") == -120.0F &&
                                                *host_port(host, "speech_presence") == 0.0F &&
                                                *host_port(host, "current_reduction") == 0.0F);

    host_process(host, clip_part(input, 0.0, 2.0));
    expect_within("noise level of -36 dBFS", mean_reading(host, "noise_level", noise), -38, -34);
    expect_at_most("presence in noise", mean_reading(host, "speech_presence", noise), 10.0);
    expect_within("reduction in noise, less the true drop",
                  reduction_error_db(host, clip_part(input, 3.0, 4.0)), -1.5, 1.5);

    expect_at_least("presence in speech", mean_reading(host, "speech_presence", speech), 60.0);
    expect_within("noise level under speech", *host_port(host, "noise_level"), -39.0, -33.0);
    expect_at_most("reduction in speech", mean_reading(host, "current_reduction", speech), 5.0);

    host_process(host, clip_like(noise));
    expect_at_most("presence in a mute", *host_port(host, "speech_presence"), 0.0);
    expect_at_most("reduction in a mute", *host_port(host, "current_reduction"), 0.1);
    *host_port(host, "enabled") = 0.0F;
    expect_at_most("reduction in bypass", mean_reading(host, "current_reduction", noise), 0.0);
    host_close(host);
}

int main(void) {
    for_each_denoiser(test_meters);
    return expect_status();
}
