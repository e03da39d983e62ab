// The edges of words at 15 dB SNR.
#include "check.h"
#include "expect.h"
#include "host.h"
#include "spectrum.h"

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
    const char* const edge_names[] = {"first", "last"};
    double sums_db[] = {0.0, 0.0};
    double ideal_sums_db[] = {0.0, 0.0};
    const size_t count = COUNT(recordings);
    for (size_t i = 0; i < count; i++) {
        const Clip words =
            clip_at_level(clip_resampled(clip_read(recordings[i]), rate_hz), speech_db);
        const Clip speech =
            clip_join(clip_join(clip_silence(rate_hz, pause_s), words), clip_silence(rate_hz, 0.1));
        const Span span = audible_span(speech);
        const Clip output = variant_clean(variant, clip_mix(speech, noise));
        const Clip ideal = spectrum_ideal_wiener(speech, noise);
        for (size_t edge = 0; edge < COUNT(edge_names); edge++) {
            const double from_s = edge == 0 ? span.start_s : span.end_s - edge_s;
            const double lost_db = clip_drop_db(speech, output, from_s, from_s + edge_s);
            const double ideal_db = clip_drop_db(speech, ideal, from_s, from_s + edge_s);
            expect_case("%s, %s 50 ms of %s in %s (an ideal mask loses %.1f)", variant.name,
                        edge_names[edge], strrchr(recordings[i], '/') + 1, noise_name, ideal_db);
            expect_at_most("dB lost", lost_db, 3.0);
            sums_db[edge] += lost_db;
            ideal_sums_db[edge] += ideal_db;
        }
    }
    for (size_t edge = 0; edge < COUNT(edge_names); edge++) {
        expect_case("%s, mean of the %s 50 ms in %s (an ideal mask loses %.1f)", variant.name,
                    edge_names[edge], noise_name, ideal_sums_db[edge] / (double)count);
        expect_at_most("dB lost", sums_db[edge] / (double)count, 3.0);
    }
}

static void test_word_edges(Variant variant) {
    check_edges(variant, "white noise", clip_white_noise(rate_hz, 6.0, noise_db, 1));
    check_edges(variant, "rumble", clip_rumble(rate_hz, 6.0, noise_db, 2));
}

int main(void) {
    for_each_denoiser(test_word_edges);
    return expect_status();
}
