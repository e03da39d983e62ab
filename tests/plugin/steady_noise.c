// Steady noise alone comes out `reduction` dB lower, without musical tones.
#include "expect.h"
#include "host.h"
#include "spectrum.h"

#include <math.h>

static const double settled_s = 2.0;
static const double length_s = 8.0;
static const double most_kurtosis_ratio = 1.25;

static Spectrum before;
static Spectrum after;

static void check_noise(Variant variant, const char* name, Clip noise) {
    const float reductions_db[] = {6.0F, 12.0F, 20.0F};
    const double end_s = length_s - 0.1;
    spectrum_measure(&before, clip_part(noise, settled_s, end_s));
    for (size_t i = 0; i < COUNT(reductions_db); i++) {
        const float reduction_db = reductions_db[i];
        expect_case("%s, %s at %g Hz, reduction=%g", variant.name, name, noise.rate_hz,
                    reduction_db);
        const Clip output = variant_clean_with(variant, noise, "reduction", reduction_db);
        spectrum_measure(&after, clip_part(output, settled_s, end_s));
        expect_within("drop in dB", clip_drop_db(noise, output, settled_s, end_s),
                      reduction_db - 2.0, reduction_db + 2.0);
        expect_at_most("kurtosis ratio", spectrum_kurtosis(&after) / spectrum_kurtosis(&before),
                       most_kurtosis_ratio);
    }
}

static void test_steady_noise(Variant variant) {
    check_noise(variant, "white noise", clip_white_noise(48000.0, length_s, -40.0, 1));
    check_noise(variant, "rumble", clip_rumble(16000.0, length_s, -30.0, 2));
}

// Twenty tones a second, which together add less than 0.5 dB to the noise.
static void test_kurtosis_finds_musical_tones(void) {
    const Clip noise = clip_white_noise(16000.0, length_s, -40.0, 3);
    spectrum_measure(&before, noise);
    for (size_t i = 0; i < noise.frame_count; i++) {
        const size_t tone = i / 800;
        const double radians_a_frame = 0.1 + fmod((double)tone * 1.1, 2.9);
        noise.channels[0][i] += (float)(0.0048 * sin(radians_a_frame * (double)i));
    }
    spectrum_measure(&after, noise);
    expect_case("planted tones");
    expect_at_least("kurtosis ratio", spectrum_kurtosis(&after) / spectrum_kurtosis(&before),
                    most_kurtosis_ratio);
}

int main(void) {
    test_kurtosis_finds_musical_tones();
    for_each_denoiser(test_steady_noise);
    return expect_status();
}
