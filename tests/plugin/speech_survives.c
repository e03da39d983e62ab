// The edges of words at 15 dB SNR.
#include "expect.h"
#include "host.h"
#include "phrases.h"
#include "spectrum.h"

#include <string.h>

// Two voices. "Ten of clubs" begins with a plosive; "left" and "right" end with one.
static const char* const recordings[] = {
    ALSA_SOUNDS_DIR "Front_Center.wav", ALSA_SOUNDS_DIR "Front_Left.wav",
    ALSA_SOUNDS_DIR "Rear_Center.wav",  ALSA_SOUNDS_DIR "Rear_Right.wav",
    ALSA_SOUNDS_DIR "Side_Left.wav",    ALSA_SOUNDS_DIR "Side_Right.wav",
    POCKETSPHINX_DIR "cards/001.wav",   POCKETSPHINX_DIR "cards/002.wav",
    POCKETSPHINX_DIR "cards/003.wav",   POCKETSPHINX_DIR "cards/004.wav",
};

static void check_edges(Variant variant, const char* noise_name, Clip noise) {
    const char* const edge_names[] = {"first", "last"};
    double sums_db[] = {0.0, 0.0};
    double ideal_sums_db[] = {0.0, 0.0};
    const size_t count = COUNT(recordings);
    for (size_t i = 0; i < count; i++) {
        const Phrase phrase = phrase_of(clip_read(recordings[i]));
        const Clip output = variant_clean(variant, clip_mix(phrase.speech, noise));
        const Clip ideal = spectrum_ideal_wiener(phrase.speech, noise);
        for (size_t edge = 0; edge < COUNT(edge_names); edge++) {
            const double lost_db = phrase_edge_loss_db(phrase, edge, output);
            const double ideal_db = phrase_edge_loss_db(phrase, edge, ideal);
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
    check_edges(variant, "white noise", clip_white_noise(PHRASE_RATE_HZ, 6.0, PHRASE_NOISE_DB, 1));
    check_edges(variant, "rumble", clip_rumble(PHRASE_RATE_HZ, 6.0, PHRASE_NOISE_DB, 2));
}

int main(void) {
    for_each_denoiser(test_word_edges);
    return expect_status();
}
