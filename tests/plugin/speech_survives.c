// The edges of words at 15 dB SNR, and the voice after a clap.
#include "check.h"
#include "expect.h"
#include "host.h"

#include <math.h>
#include <string.h>

static const double rate_hz = 16000.0;
static const double speech_db = -26.0;
static const double noise_db = -41.0;
static const double edge_s = 0.05;
static const double pause_s = 3.0;

// Two voices. "Ten of clubs" begins with a plosive; "left" and "right" end with one.
static const char* const recordings[] = {
    ALSA_SOUNDS_DIR "Front_Center.wav", ALSA_SOUNDS_DIR "Front_Left.wav",
    ALSA_SOUNDS_DIR "Rear_Center.wav",  ALSA_SOUNDS_DIR "Rear_Right.wav",
    ALSA_SOUNDS_DIR "Side_Left.wav",    ALSA_SOUNDS_DIR "Side_Right.wav",
    POCKETSPHINX_DIR "cards/001.wav",   POCKETSPHINX_DIR "cards/002.wav",
    POCKETSPHINX_DIR "cards/003.wav",   POCKETSPHINX_DIR "cards/004.wav",
};

typedef struct {
    double start_s;
    double end_s;
} Span;

// From the first to the last 10 ms in which the voice is louder than the noise will be.
static Span audible_span(Clip speech) {
    const double step_s = 0.01;
    Span span = {NAN, NAN};
    for (unsigned i = 0; (i + 1) * step_s < clip_length_s(speech); i++) {
        if (clip_level_db(clip_part(speech, i * step_s, (i + 1) * step_s)) > noise_db) {
            span.start_s = fmin(span.start_s, i * step_s);
            span.end_s = (i + 1) * step_s;
        }
    }
    CHECK(span.end_s - span.start_s > 2.0 * edge_s);
    return span;
}

static void check_edges(Variant variant, const char* noise_name, Clip noise) {
    for (size_t i = 0; i < COUNT(recordings); i++) {
        const Clip words =
            clip_at_level(clip_resampled(clip_read(recordings[i]), rate_hz), speech_db);
        const Clip speech =
            clip_join(clip_join(clip_silence(rate_hz, pause_s), words), clip_silence(rate_hz, 0.1));
        const Span span = audible_span(speech);
        const Clip output = variant_clean(variant, clip_mix(speech, noise));
        expect_case("%s, %s in %s", variant.name, strrchr(recordings[i], '/') + 1, noise_name);
        expect_at_most("dB lost in the first 50 ms",
                       clip_drop_db(speech, output, span.start_s, span.start_s + edge_s), 3.0);
        expect_at_most("dB lost in the last 50 ms",
                       clip_drop_db(speech, output, span.end_s - edge_s, span.end_s), 3.0);
    }
}

static void test_word_edges(Variant variant) {
    check_edges(variant, "white noise", clip_white_noise(rate_hz, 6.0, noise_db, 1));
    check_edges(variant, "rumble", clip_rumble(rate_hz, 6.0, noise_db, 2));
}

// Starts 20 dB above the voice and dies away in a small room.
static Clip clap_at(double time_s, double length_s) {
    const Clip clap = clip_white_noise(rate_hz, length_s - time_s, speech_db + 20.0, 3);
    for (size_t i = 0; i < clap.frame_count; i++) {
        clap.channels[0][i] *= (float)exp(-fmin((double)i / rate_hz / 0.015, 30.0));
    }
    return clip_join(clip_silence(rate_hz, time_s), clap);
}

static void test_clap(Variant variant) {
    const double length_s = 6.0;
    const double times_s[] = {2.7, 3.4, 4.6};
    const Clip speech = clip_speech(rate_hz, 2.0, length_s);
    const Clip input = clip_mix(speech, clip_white_noise(rate_hz, length_s, noise_db, 4));
    const Clip calm = variant_clean(variant, input);
    for (size_t i = 0; i < COUNT(times_s); i++) {
        const Clip clapped = variant_clean(variant, clip_mix(input, clap_at(times_s[i], length_s)));
        expect_case("%s, clap at %g s", variant.name, times_s[i]);
        double most_db = -INFINITY;
        for (unsigned part = 0; part < 4; part++) {
            const double from_s = times_s[i] + 0.1 + 0.25 * part;
            most_db = fmax(most_db, clip_gain_db(speech, calm, from_s, from_s + 0.25) -
                                        clip_gain_db(speech, clapped, from_s, from_s + 0.25));
        }
        expect_at_most("most dB of voice lost in the next second", most_db, 1.0);
    }
}

int main(void) {
    for_each_denoiser(test_word_edges);
    for_each_denoiser(test_clap);
    return expect_status();
}
