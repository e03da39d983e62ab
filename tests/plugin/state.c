// The noise profile as LV2 State.
#include "check.h"
#include "expect.h"
#include "host.h"
#include "profile_bytes.h"
#include "spectrum.h"

#include <lv2/atom/atom.h>
#include <math.h>

static const double rate_hz = 16000.0;

static State saved;
static State other;

static void learn_and_save(Variant variant, Clip noise) {
    Host* host = host_open(variant, noise.rate_hz);
    host_learn(host, noise);
    host_save(host, &saved);
    CHECK(saved.count == 1);
    host_close(host);
}

static bool holds_what_was_saved(Host* host) {
    host_save(host, &other);
    return state_identical(&saved, &other);
}

static void test_orders(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.0, 0.8);
    const Clip silent_block = clip_silence(rate_hz, 0.064);
    Host* first = host_open(variant, rate_hz);
    host_learn(first, clip_white_noise(rate_hz, 1.0, -36.0, 2));
    host_save(first, &saved);
    host_activate(first);
    const Clip wanted = host_clean(first, input);
    expect_true("the profile changes the sound",
                !clip_identical(wanted, variant_clean(variant, input)));
    host_close(first);

    Host host;
    CHECK(host_instantiate(&host, variant, FORMAT_LV2, rate_hz));
    CHECK(host_restore(&host, &saved) == LV2_STATE_SUCCESS);
    host_connect_controls(&host);
    host_activate(&host);
    expect_true("restored before activation", clip_identical(wanted, host_clean(&host, input)));
    host_activate(&host);
    *host_port(&host, "learn") = 1.0F;
    host_process(&host, silent_block);
    *host_port(&host, "learn") = 0.0F;
    host_activate(&host);
    expect_true("it survives activation, and a silent block even while learning",
                holds_what_was_saved(&host) && clip_identical(wanted, host_clean(&host, input)));
    host_cleanup(&host);

    Host* late = host_open(variant, rate_hz);
    CHECK(host_restore(late, &saved) == LV2_STATE_SUCCESS);
    expect_true("restored after activation", clip_identical(wanted, host_clean(late, input)));
    other.count = 0;
    CHECK(host_restore(late, &other) == LV2_STATE_SUCCESS);
    host_activate(late);
    expect_true("a state without a profile clears it",
                clip_identical(variant_clean(variant, input), host_clean(late, input)));
    host_close(late);
}

// The level of the held profile, in noise far below it.
static double held_level_db(Variant variant, double at_rate_hz) {
    Host* host = host_open(variant, at_rate_hz);
    CHECK(host_restore(host, &saved) == LV2_STATE_SUCCESS);
    *host_port(host, "hold_profile") = 1.0F;
    host_process(host, clip_white_noise(at_rate_hz, 0.2, -80.0, 3));
    const double level_db = *host_port(host, "noise_level");
    expect_true("it is saved again as it came", holds_what_was_saved(host));
    host_close(host);
    return level_db;
}

static void test_rates_and_channels(void) {
    static Spectrum spectrum;
    const double rates_hz[] = {8000.0, 16000.0, 44100.0, 48000.0, 192000.0};
    const Variant variants[] = {bundle_variant("mono", 0.0F), bundle_variant("stereo", 0.0F)};
    for (size_t from = 0; from < COUNT(rates_hz); from++) {
        const Clip noise = clip_white_noise(rates_hz[from], 1.0, -40.0, 4);
        const Variant source = variants[from % 2];
        learn_and_save(source, from % 2 == 0 ? noise : clip_stereo(noise, noise));
        spectrum_measure(&spectrum, noise);
        for (size_t to = 0; to < 2 * COUNT(rates_hz); to++) {
            const double to_hz = rates_hz[to / 2];
            const double in_band_db = -40.0 + spectrum_band_db(&spectrum, 0.0, to_hz / 2.0) -
                                      spectrum_band_db(&spectrum, 0.0, INFINITY);
            expect_case("from %s at %g Hz to %s at %g Hz", source.name, rates_hz[from],
                        variants[to % 2].name, to_hz);
            expect_within("level less that of the noise in the band",
                          held_level_db(variants[to % 2], to_hz) - in_band_db, -0.5, 0.5);
        }
    }
}

static void test_band_above_a_profile_is_tracked(Variant variant) {
    learn_and_save(variant, clip_white_noise(16000.0, 1.0, -45.0, 5));
    const Clip noise = clip_white_noise(48000.0, 2.5, -45.0 + 10.0 * log10(3.0), 6);
    Host* host = host_open(variant, noise.rate_hz);
    CHECK(host_restore(host, &saved) == LV2_STATE_SUCCESS);
    *host_port(host, "hold_profile") = 1.0F;
    expect_at_least("drop in dB at 48 kHz under a profile from 16 kHz, less that without one",
                    clip_drop_db(variant_clean(variant, noise), host_clean(host, noise), 1.5, 2.4),
                    -1.0);
    host_close(host);
}

static void check_refused(Host* host, State* state, const char* cause) {
    expect_case("state that is %s", cause);
    expect_true("refused", host_restore(host, state) != LV2_STATE_SUCCESS);
    expect_true("the log says why", strstr(host_take_log(), cause) != NULL);
    expect_true("the profile is as it was", holds_what_was_saved(host));
}

static void test_refusals(void) {
    static State bad;
    const Variant variant = bundle_variant("mono", 0.0F);
    const Clip input = clip_noisy_speech(rate_hz, 0.0, 0.5);
    learn_and_save(variant, clip_white_noise(rate_hz, 0.5, -36.0, 7));
    Host* host = host_open(variant, rate_hz);
    CHECK(host_restore(host, &saved) == LV2_STATE_SUCCESS);
    const Clip wanted = host_process(host, input);
    host_activate(host);
    const Clip begun = host_process(host, clip_part(input, 0.0, 0.3));

    StateProperty* property = &bad.properties[0];
    const size_t sizes[] = {0, 3, saved.properties[0].size - 4, saved.properties[0].size + 4};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        bad = saved;
        property->size = sizes[i];
        check_refused(host, &bad, "damaged");
    }
    bad = saved;
    property->bytes[100] ^= 1U;
    check_refused(host, &bad, "damaged");
    bad = saved;
    property->type = bundle_map()->map(NULL, LV2_ATOM__String);
    check_refused(host, &bad, "damaged");
    bad = saved;
    profile_bytes_put(property->bytes, PROFILE_VERSION_WORD, 2);
    profile_bytes_seal(property->bytes, property->size);
    check_refused(host, &bad, "newer");

    expect_true(
        "the sound carries on unchanged",
        clip_identical(wanted, clip_join(begun, host_process(host, clip_part(input, 0.3, 0.5)))));
    host_close(host);
}

static void test_clear_left_on_in_a_session(void) {
    const Variant variant = bundle_variant("mono", 0.0F);
    const Clip noise = clip_white_noise(rate_hz, 0.2, -36.0, 8);
    Host* first = host_open(variant, rate_hz);
    Host* second = host_open(variant, rate_hz);
    *host_port(first, "clear_profile") = 1.0F;
    host_learn(first, noise);
    host_save(first, &saved);
    *host_port(second, "clear_profile") = 1.0F;
    CHECK(host_restore(second, &saved) == LV2_STATE_SUCCESS);
    host_process(second, noise);
    expect_case("a session saved with clear_profile on");
    expect_true("keeps its profile", *host_port(second, "has_profile") == 1.0F);
    *host_port(second, "clear_profile") = 0.0F;
    host_process(second, noise);
    *host_port(second, "clear_profile") = 1.0F;
    host_process(second, noise);
    expect_true("a new press clears it", *host_port(second, "has_profile") == 0.0F);
    host_close(first);
    host_close(second);
}

// The file was saved by lilv from the mono plugin of version 1.0, at 16 kHz, in noise of -45 dBFS.
static void test_released_state(Variant variant) {
    LilvState* state = lilv_state_new_from_file(bundle_world(), bundle_map(), NULL,
                                                KALM_RELEASED_DIR "/state-1.ttl");
    CHECK(state != NULL);
    Host* host = host_open(variant, 44100.0);
    host_apply(host, state);
    host_process(host, clip_white_noise(44100.0, 0.2, -80.0, 9));
    expect_true("the controls of a saved state of version 1.0",
                *host_port(host, "reduction") == 14.0F && *host_port(host, "tuning") == 60.0F &&
                    *host_port(host, "noise_type") == 2.0F);
    expect_within("its held profile in dBFS", *host_port(host, "noise_level"), -45.5, -44.5);
    const Clip noise = clip_white_noise(44100.0, 1.0, -80.0, 10);
    expect_within("drop in dB of noise far below that profile, as its Reduction says",
                  clip_drop_db(noise, host_clean(host, noise), 0.5, 0.9), 12.0, 14.1);
    host_close(host);
    lilv_state_free(state);
}

int main(void) {
    for_each_denoiser(test_orders);
    test_rates_and_channels();
    for_each_denoiser(test_band_above_a_profile_is_tracked);
    test_refusals();
    test_clear_left_on_in_a_session();
    for_each_denoiser(test_released_state);
    return expect_status();
}
