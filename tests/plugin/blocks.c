// The output does not depend on how the host cuts the stream, or on which buffers it shares.
#include "expect.h"
#include "host.h"
#include "signals.h"

#include <math.h>

static const double rate_hz = 44100.0;

// A block length of 0 draws lengths at random, and a quarter of those are empty.
static void run_in_blocks(Host* host, Clip input, Clip output, size_t block_frames) {
    Random random = {1};
    for (size_t done = 0; done < input.frame_count;) {
        const double drawn = floor(pow(2.0, 16.0 * random_uniform(&random) - 4.0));
        const size_t count = (size_t)fmin(block_frames > 0 ? (double)block_frames : drawn,
                                          (double)(input.frame_count - done));
        host_run(host, clip_frames(input, done, count), clip_frames(output, done, count));
        done += count;
    }
}

// Half-way, every control but the bypass goes to the far end of its range, so that fades are
// covered too.
static Clip render(Variant variant, Clip input, Clip output, size_t block_frames) {
    const size_t half = input.frame_count / 2;
    Host* host = host_open(variant, rate_hz);
    run_in_blocks(host, clip_frames(input, 0, half), clip_frames(output, 0, half), block_frames);
    for (size_t i = 0; i < variant.plugin->control_count; i++) {
        const PortInfo* port = &variant.plugin->ports[i];
        if (&host->values[i] != host_port(host, "enabled")) {
            host->values[i] = host->values[i] == port->maximum ? port->minimum : port->maximum;
        }
    }
    run_in_blocks(host, clip_frames(input, half, half), clip_frames(output, half, half),
                  block_frames);
    host_close(host);
    return output;
}

static void test_blocks(Variant variant) {
    const size_t block_lengths[] = {1, 32, 441, 8192, 0};
    const Clip input =
        variant_input(variant, clip_noisy_speech(rate_hz, 0.2, variant.has_all_on ? 2.2 : 0.8));
    const Clip whole = render(variant, input, clip_like(input), input.frame_count);
    expect_within("peak", clip_peak(whole), 0.005, 1.0);
    if (variant.has_all_on) {
        const Clip first_half = clip_frames(input, 0, input.frame_count / 2);
        const Clip usual = variant_clean(variant, first_half);
        expect_true("bleed is at work",
                    !clip_identical(usual, variant_clean_with(variant, first_half, "bleed", 0.0F)));
        expect_true("so is dereverb", !clip_identical(usual, variant_clean_with(variant, first_half,
                                                                                "dereverb", 0.0F)));
    }
    for (size_t i = 0; i < COUNT(block_lengths); i++) {
        expect_case("%s, block length %zu", variant.name, block_lengths[i]);
        expect_true("identical", clip_identical(whole, render(variant, input, clip_like(input),
                                                              block_lengths[i])));
    }

    expect_case("%s", variant.name);
    const Clip shared = clip_scaled(input, 1.0);
    expect_true("identical in place", clip_identical(whole, render(variant, shared, shared, 0)));
    if (input.channel_count == 2) {
        const Clip copy = clip_scaled(input, 1.0);
        const Clip crossed = clip_stereo(clip_channel(copy, 1), clip_channel(copy, 0));
        expect_true("identical with each output on the other channel's input",
                    clip_identical(whole, render(variant, copy, crossed, 0)));
    }
}

int main(void) {
    for_each_variant(NULL, test_blocks);
    for_each_with_all_on(test_blocks);
    return expect_status();
}
