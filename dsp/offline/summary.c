#include "summary.h"

#include <math.h>
#include <stdlib.h>

static const double longest_gap_in_speech_s = 0.25;

static bool extend_passage(Tally* tally, double start_s, double end_s) {
    const size_t count = tally->passage_count;
    if (count > 0 && tally->passages[count - 1].end_s == start_s) {
        tally->passages[count - 1].end_s = end_s;
        return true;
    }
    MusicPassage* passages = realloc(tally->passages, (count + 1) * sizeof *passages);
    if (passages == NULL) {
        return false;
    }
    passages[tally->passage_count++] = (MusicPassage){start_s, end_s};
    tally->passages = passages;
    return true;
}

bool tally_add(Tally* tally, TallyEntry entry) {
    const double start_s = tally->end_s;
    tally->end_s = entry.end_s;
    if (entry.is_in_passage) {
        return extend_passage(tally, start_s, entry.end_s);
    }
    if (entry.has_speech) {
        const bool carries_on =
            tally->speech_s > 0.0 && start_s - tally->speech_end_s < longest_gap_in_speech_s;
        tally->speech_s += entry.end_s - (carries_on ? tally->speech_end_s : start_s);
        tally->speech_end_s = entry.end_s;
    }
    if (!entry.is_silent) {
        const float depth_db = fminf(fmaxf(-entry.noise_dbfs, 0.0F), TALLY_RANGE_DB);
        ++tally->noise_counts[lroundf(depth_db * TALLY_STEPS_PER_DB)];
        ++tally->noise_count;
    }
    return true;
}

static double median_noise_dbfs(const Tally* tally) {
    size_t louder_count = 0;
    for (int step = 0; step < TALLY_RANGE_DB * TALLY_STEPS_PER_DB; ++step) {
        louder_count += tally->noise_counts[step];
        if (2 * louder_count > tally->noise_count) {
            return (double)-step / TALLY_STEPS_PER_DB;
        }
    }
    return -TALLY_RANGE_DB;
}

OfflineSummary tally_summary(const Tally* tally) {
    return (OfflineSummary){
        .noise_dbfs = median_noise_dbfs(tally),
        .speech_share = tally->end_s > 0.0 ? fmin(tally->speech_s / tally->end_s, 1.0) : 0.0,
        .passages = tally->passages,
        .passage_count = tally->passage_count,
    };
}

void tally_release(Tally* tally) {
    free(tally->passages);
}
