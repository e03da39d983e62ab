// NaN and Inf, in the audio or in a control, neither reach the output nor stay in the state.
#include "expect.h"
#include "host.h"

#include <math.h>

static const double rate_hz = 16000.0;
static const float bad_values[] = {NAN, INFINITY, -INFINITY, 3e38F};

static void test_bad_samples(Variant variant) {
    const unsigned channel_count = variant.plugin->channel_count;
    const Clip holed =
        variant_input(variant, clip_noisy_speech(rate_hz, 0.3, variant.has_all_on ? 2.2 : 1.0));
    const Clip spoiled = clip_scaled(holed, 1.0);
    for (size_t i = 0; i < holed.frame_count * 3 / 4; i++) {
        const bool in_a_stretch = i > 6000 && i < 7500;
        if (in_a_stretch || i % 997 == 0) {
            holed.channels[i % channel_count][i] = 0.0F;
            spoiled.channels[i % channel_count][i] = bad_values[i % COUNT(bad_values)];
        }
    }
    const Clip output = variant_clean(variant, spoiled);
    expect_within("peak", clip_peak(output), 0.01, 1.0);
    expect_true("bad samples count as silence",
                clip_identical(output, variant_clean(variant, holed)));
}

static void test_nan_in_every_control(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.2, 0.6);
    Host* host = host_open(variant, rate_hz);
    const Host before = *host;
    Clip output = host_process(host, clip_part(input, 0.0, 0.2));
    for (size_t i = 0; i < variant.plugin->control_count; i++) {
        host->values[i] = NAN;
    }
    output = clip_join(output, host_process(host, clip_part(input, 0.2, 0.4)));
    expect_true("meters stay in range", host_meters_in_range(host));
    *host = before;
    output = clip_join(output, host_process(host, clip_part(input, 0.4, 0.6)));
    host_activate(host);
    expect_true("NaN in the controls changes nothing",
                clip_identical(output, host_process(host, input)));
    host_close(host);
}

int main(void) {
    for_each_variant(NULL, test_bad_samples);
    for_each_variant(NULL, test_nan_in_every_control);
    for_each_with_all_on(test_bad_samples);
    for_each_with_all_on(test_nan_in_every_control);
    return expect_status();
}
