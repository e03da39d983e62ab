// Steady noise keeps its colour: every octave falls by the same amount.
#include "expect.h"
#include "host.h"
#include "spectrum.h"

#include <math.h>

static double octave_drop_spread_db(Clip input, Clip output) {
    static Spectrum before;
    static Spectrum after;
    spectrum_measure(&before, clip_part(input, 2.0, 7.9));
    spectrum_measure(&after, clip_part(output, 2.0, 7.9));
    double least = INFINITY;
    double most = -INFINITY;
    for (unsigned low_hz = 90; low_hz < 0.4 * input.rate_hz; low_hz *= 2) {
        const double drop = spectrum_band_db(&before, low_hz, 2.0 * low_hz) -
                            spectrum_band_db(&after, low_hz, 2.0 * low_hz);
        least = fmin(least, drop);
        most = fmax(most, drop);
    }
    return most - least;
}

// The deepest reduction at which the level is promised, and so the hardest.
static void check_colour(Variant variant, const char* name, Clip noise) {
    expect_case("%s, %s at %g Hz", variant.name, name, noise.rate_hz);
    expect_at_most(
        "spread of the drop over octaves in dB",
        octave_drop_spread_db(noise, variant_clean_with(variant, noise, "reduction", 20.0F)), 3.0);
}

static void test_colour(Variant variant) {
    check_colour(variant, "white noise", clip_white_noise(48000.0, 8.0, -40.0, 1));
    check_colour(variant, "rumble", clip_rumble(16000.0, 8.0, -30.0, 2));
}

int main(void) {
    for_each_denoiser(test_colour);
    return expect_status();
}
