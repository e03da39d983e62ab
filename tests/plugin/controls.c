// What each cleaning control does, and what bad values in one do.
#include "expect.h"
#include "host.h"

#include <math.h>

static const double rate_hz = 16000.0;

static Clip noisy_speech(Variant variant) {
    return clip_spread(clip_noisy_speech(rate_hz, 1.5, 3.0), variant.plugin->channel_count);
}

static void test_dry_settings(Variant variant) {
    const Clip input = noisy_speech(variant);
    expect_true("reduction=0 returns the input to the bit",
                clip_identical(input, variant_clean_with(variant, input, "reduction", 0.0F)));
    expect_true("enabled=0 returns the input to the bit",
                clip_identical(input, variant_clean_with(variant, input, "enabled", 0.0F)));
}

static void test_listen(Variant variant) {
    const Clip input = noisy_speech(variant);
    const Clip removed = variant_clean_with(variant, input, "listen", 1.0F);
    const Clip sum = clip_mix(variant_clean(variant, input), removed);
    expect_at_most("peak of output + removed - input",
                   clip_peak(clip_mix(sum, clip_scaled(input, -1.0))), 1e-6);
    expect_at_most("dB of the noise missing from listen", clip_drop_db(input, removed, 0.7, 1.4),
                   3);
    expect_at_least("dB by which listen is below the voice", clip_drop_db(input, removed, 1.6, 2.9),
                    6.0);
}

// The estimator carries on in bypass, so the sound is right as soon as the fade ends.
static void test_bypass_and_return(Variant variant) {
    const Clip input = noisy_speech(variant);
    Host* host = host_open(variant, rate_hz);
    host_process(host, clip_part(input, 0.0, 1.0));
    *host_port(host, "listen") = 1.0F;
    *host_port(host, "enabled") = 0.0F;
    const Clip bypassed = host_process(host, clip_part(input, 1.0, 2.0));
    const double delay_s = *host_port(host, "latency") / rate_hz;
    expect_true("bypass, even while listening, is the delayed input after 50 ms",
                clip_identical(clip_part(bypassed, 0.05, 1.0),
                               clip_part(input, 1.05 - delay_s, 2.0 - delay_s)));
    *host_port(host, "listen") = 0.0F;
    *host_port(host, "enabled") = 1.0F;
    const Clip back = host_clean(host, clip_part(input, 2.0, 3.0));
    expect_true("bypass leaves no trace after 50 ms",
                clip_identical(clip_part(back, 0.05, 1.0),
                               clip_part(variant_clean(variant, input), 2.05, 3.0)));
    host_close(host);
}

static void test_amounts(Variant variant) {
    const Clip input = noisy_speech(variant);
    const Clip usual = variant_clean_with(variant, input, "reduction", 30.0F);
    const Clip deepest = variant_clean_with(variant, input, "reduction", 40.0F);
    expect_at_least("further dB off a pause at reduction=40 than at 30",
                    clip_drop_db(usual, deepest, 0.7, 1.4), 1.0);
    const Clip untuned = variant_clean_with(variant, input, "tuning", 0.0F);
    const Clip tuned = variant_clean_with(variant, input, "tuning", 100.0F);
    expect_at_least("dB that tuning takes off", clip_drop_db(untuned, tuned, 0.7, 2.9), 0.01);
}

static void test_bad_values(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.15, 0.3);
    const Clip usual = variant_clean(variant, input);
    const PluginInfo* plugin = variant.plugin;
    for (size_t i = 0; i < plugin->control_count; i++) {
        const PortInfo* port = &plugin->ports[i];
        const float pairs[][2] = {
            {-INFINITY, port->minimum},
            {INFINITY, port->maximum},
            {port->minimum - 1000.0F, port->minimum},
            {port->maximum + 1000.0F, port->maximum},
        };
        bool alike = clip_identical(usual, variant_clean_with(variant, input, port->symbol, NAN));
        for (size_t pair = 0; pair < COUNT(pairs); pair++) {
            alike &=
                clip_identical(variant_clean_with(variant, input, port->symbol, pairs[pair][0]),
                               variant_clean_with(variant, input, port->symbol, pairs[pair][1]));
        }
        expect_case("%s, %s", variant.name, port->symbol);
        expect_true("NaN is ignored, and values out of range are clamped", alike);
    }
}

int main(void) {
    for_each_denoiser(test_dry_settings);
    for_each_denoiser(test_listen);
    for_each_denoiser(test_bypass_and_return);
    for_each_denoiser(test_amounts);
    for_each_variant("mono", test_bad_values);
    return expect_status();
}
