#include "job/tone_log.h"

#include <math.h>

// A tone that is found again within this share of its frequency is the same one.
static const float same_tone_share = 0.01F;
// Fainter tones are the rounding errors of 16-bit samples, and not worth naming.
static const float faintest_dbfs = -100.0F;

static void add(ToneLog* log, KalmTone tone) {
    for (KalmTone* known = log->tones; known < log->tones + log->count; ++known) {
        if (fabsf(known->frequency_hz - tone.frequency_hz) < same_tone_share * tone.frequency_hz) {
            *known = tone.level_dbfs > known->level_dbfs ? tone : *known;
            return;
        }
    }
    if (log->count < KALM_MAX_TONES) {
        log->tones[log->count++] = tone;
    }
}

void tone_log_merge(ToneLog* log, const ToneLog* other) {
    for (size_t i = 0; i < other->count; ++i) {
        add(log, other->tones[i]);
    }
}

void tone_log_add(ToneLog* log, const Rack* rack) {
    if (!(rack_reading(rack, "reduction") > 0 && rack_reading(rack, "enabled") > 0)) {
        return;
    }
    for (size_t i = 0; i < rack->effect_count; ++i) {
        KalmTone tones[KALM_MAX_TONES];
        const size_t count = effect_tones(rack->effects[i], tones, KALM_MAX_TONES);
        for (size_t k = 0; k < count; ++k) {
            if (tones[k].level_dbfs > faintest_dbfs) {
                add(log, tones[k]);
            }
        }
    }
}
