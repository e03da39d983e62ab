#include "phrases.h"

#include "check.h"

#include <math.h>

static const double speech_db = -26.0;
static const double pause_s = 3.0;
static const double step_s = 0.01;

Phrase phrase_of(Clip recording) {
    const Clip words = clip_at_level(clip_resampled(recording, PHRASE_RATE_HZ), speech_db);
    const Clip speech = clip_join(clip_join(clip_silence(PHRASE_RATE_HZ, pause_s), words),
                                  clip_silence(PHRASE_RATE_HZ, 0.1));
    double start_s = NAN;
    double end_s = NAN;
    for (unsigned i = 0; (i + 1) * step_s < clip_length_s(speech); i++) {
        if (clip_level_db(clip_part(speech, i * step_s, (i + 1) * step_s)) > PHRASE_NOISE_DB) {
            start_s = fmin(start_s, i * step_s);
            end_s = (i + 1) * step_s;
        }
    }
    CHECK(end_s - start_s > 2.0 * PHRASE_EDGE_S);
    return (Phrase){speech, {start_s, end_s - PHRASE_EDGE_S}};
}

double phrase_edge_loss_db(Phrase phrase, size_t edge, Clip output) {
    const double from_s = phrase.edges_s[edge];
    return clip_drop_db(phrase.speech, output, from_s, from_s + PHRASE_EDGE_S);
}
