// Moving a control never clicks. The input has nothing above 4 kHz, so whatever comes out far
// above that was made by a jump in the output.
#include "expect.h"
#include "host.h"

#include <math.h>

static const double rate_hz = 48000.0;
static const double most_click_db = -60.0;

// The peak of the eighth difference, in which a step of 1 peaks at 35, over the input's peak.
static double click_db(Clip input, Clip output) {
    const Clip steep = clip_scaled(output, 1.0);
    const unsigned order = 8;
    for (unsigned channel = 0; channel < steep.channel_count; channel++) {
        float* samples = steep.channels[channel];
        for (unsigned pass = 0; pass < order; pass++) {
            for (size_t i = 0; i + 1 < steep.frame_count; i++) {
                samples[i] = samples[i + 1] - samples[i];
            }
        }
    }
    return 20.0 * log10(clip_peak(clip_frames(steep, 0, steep.frame_count - order)) / 35.0 /
                        clip_peak(input));
}

static Clip low_band_input(void) {
    return clip_resampled(clip_noisy_speech(8000.0, 0.8, 1.7), rate_hz);
}

// Moves one control between its ends every `step_s`, first in noise and then in speech. A profile
// far louder than the noise is stored, so that holding or clearing it changes the sound.
static Clip move_control(Variant variant, Clip input, size_t index, double step_s) {
    const PortInfo* port = &variant.plugin->ports[index];
    Host* host = host_open(variant, rate_hz);
    host_learn(host, clip_scaled(clip_part(input, 0.0, 0.2), 4.0));
    host_activate(host);
    const Clip source = variant_input(variant, input);
    const Clip output = clip_like(source);
    double time_s = 0.0;
    while (time_s < 1.5) {
        const double end_s = time_s == 0.0 ? 0.4 : time_s + step_s;
        host_run(host, clip_part(source, time_s, end_s), clip_part(output, time_s, end_s));
        host->values[index] = host->values[index] == port->maximum ? port->minimum : port->maximum;
        time_s = end_s;
    }
    host_close(host);
    return clip_part(output, 0.3, 1.5);
}

static void test_every_control(Variant variant) {
    const double steps_s[] = {0.101, 0.037, 0.0031};
    const Clip input = low_band_input();
    for (size_t index = 0; index < variant.plugin->control_count; index++) {
        // With everything on, the middle step stands for all three.
        const size_t first_step = variant.has_all_on ? 1 : 0;
        for (size_t i = first_step; i < COUNT(steps_s) - first_step; i++) {
            expect_case("%s, %s moved every %g s", variant.name,
                        variant.plugin->ports[index].symbol, steps_s[i]);
            expect_at_most("largest step in dB",
                           click_db(input, move_control(variant, input, index, steps_s[i])),
                           most_click_db);
        }
    }
}

static void test_a_plain_switch_is_found(void) {
    const Clip input = low_band_input();
    const Clip switched =
        clip_join(clip_part(input, 0.3, 0.5), clip_scaled(clip_part(input, 0.5, 0.7), 0.1));
    expect_case("planted drop of 20 dB in the noise");
    expect_at_least("largest step in dB", click_db(input, switched), most_click_db);
}

int main(void) {
    test_a_plain_switch_is_found();
    for_each_denoiser(test_every_control);
    for_each_with_all_on(test_every_control);
    return expect_status();
}
