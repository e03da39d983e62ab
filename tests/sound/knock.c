// With look-ahead, the first knock after a quiet spell is not taken for the start of a word.
#include "expect.h"
#include "host.h"
#include "sounds.h"

int main(void) {
    const double rate_hz = 48000.0;
    const double knock_s = 5.0;
    const Variant variant = bundle_variant("mono", KALM_ESTIMATOR_LOOK_AHEAD);
    const Clip quiet = clip_join(clip_speech(rate_hz, 0.5, 2.0), clip_silence(rate_hz, 3.0));
    const Clip floor = sound_pink_noise(rate_hz, knock_s + 0.5, -60.0, 1);
    for (uint64_t seed = 1; seed <= 4; seed++) {
        const Clip input = clip_mix(clip_join(quiet, sound_knock(rate_hz, 0.5, 0.3, seed)), floor);
        expect_case("door %u", (unsigned)seed);
        expect_at_least("drop in dB",
                        clip_drop_db(input, variant_clean(variant, input), knock_s, knock_s + 0.3),
                        15.0);
    }
    return expect_status();
}
