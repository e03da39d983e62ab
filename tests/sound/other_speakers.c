// Usage: test_sound_other_speakers DATA_FOLDER
// The edges of words, on 18 speakers besides those of plugin_speech_survives.
#include "../plugin/phrases.h"
#include "check.h"
#include "expect.h"
#include "host.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>

enum {
    SPEAKER_COUNT = 18
};

// The first twelve files are by twelve actors, and every fifth sentence has a new speaker.
static const char* const patterns[] = {"everyday-48k/clean/0[0-9]-*", "everyday-48k/clean/1[01]-*",
                                       "noizeus/clean/sp?[16].flac"};

// The first sentence without its pauses, which would count towards its level.
static Clip trimmed(Clip clip) {
    const double least = 0.02 * clip_peak(clip);
    size_t first = 0;
    while (fabsf(clip.channels[0][first]) < least) {
        first++;
    }
    size_t end = first;
    for (size_t i = first; i < clip.frame_count && (double)(i - end) < 0.6 * clip.rate_hz; i++) {
        end = fabsf(clip.channels[0][i]) < least ? end : i;
    }
    const double from_s = fmax((double)first / clip.rate_hz - 0.1, 0.0);
    return clip_part(clip, from_s, fmin((double)end / clip.rate_hz + 0.1, clip_length_s(clip)));
}

static void check_edges(KalmEstimator estimator, const Phrase* phrases) {
    const Variant variant = bundle_variant("mono", estimator);
    const Clip noises[] = {clip_white_noise(PHRASE_RATE_HZ, 8.0, PHRASE_NOISE_DB, 3),
                           clip_rumble(PHRASE_RATE_HZ, 8.0, PHRASE_NOISE_DB, 4)};
    const size_t edge_count = 2 * COUNT(noises) * SPEAKER_COUNT;
    double sum_db = 0.0;
    double worst_db = 0.0;
    unsigned cut_count = 0;
    for (size_t i = 0; i < COUNT(noises) * SPEAKER_COUNT; i++) {
        const Phrase phrase = phrases[i / COUNT(noises)];
        const Clip output =
            variant_clean(variant, clip_mix(phrase.speech, noises[i % COUNT(noises)]));
        for (size_t edge = 0; edge < 2; edge++) {
            const double lost_db = phrase_edge_loss_db(phrase, edge, output);
            sum_db += lost_db;
            worst_db = fmax(worst_db, lost_db);
            cut_count += lost_db > 3.0;
        }
    }
    expect_case("%s, %zu edges, at worst %.1f dB", variant.name, edge_count, worst_db);
    expect_at_most("mean loss in dB", sum_db / (double)edge_count, 1.5);
    expect_at_most("share that loses over 3 dB", cut_count / (double)edge_count, 0.05);
}

int main(int argc, char** argv) {
    CHECK(argc == 2);
    glob_t found = {0};
    for (size_t i = 0; i < COUNT(patterns); i++) {
        char pattern[4096];
        snprintf(pattern, sizeof pattern, "%s/%s", argv[1], patterns[i]);
        if (glob(pattern, i > 0 ? GLOB_APPEND : 0, NULL, &found) != 0) {
            printf("Skipped: nothing matches %s\n", pattern);
            globfree(&found);
            return TEST_SKIPPED;
        }
    }
    CHECK(found.gl_pathc == SPEAKER_COUNT);
    Phrase phrases[SPEAKER_COUNT];
    for (size_t i = 0; i < SPEAKER_COUNT; i++) {
        phrases[i] = phrase_of(trimmed(clip_read(found.gl_pathv[i])));
    }
    globfree(&found);
    for (KalmEstimator estimator = 0; estimator <= KALM_ESTIMATOR_LOOK_AHEAD; estimator++) {
        check_edges(estimator, phrases);
    }
    return expect_status();
}
