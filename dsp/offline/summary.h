// What a recording holds: its noise level, its share of speech and its passages of music.
#ifndef KALM_OFFLINE_SUMMARY_H
#define KALM_OFFLINE_SUMMARY_H

#include "passages.h"

#include <stdint.h>

enum {
    TALLY_RANGE_DB = 120,
    TALLY_STEPS_PER_DB = 10,
};

typedef struct {
    double noise_dbfs;   // the meter's median outside music and digital silence, or -120
    double speech_share; // of the time, 0 to 1, with the gaps between words; a singer is music
    const MusicPassage* passages;
    size_t passage_count;
} OfflineSummary;

// Starts zeroed.
typedef struct {
    uint32_t noise_counts[TALLY_RANGE_DB * TALLY_STEPS_PER_DB + 1]; // from 0 dBFS down
    size_t noise_count;
    double end_s;
    double speech_s;
    double speech_end_s;
    MusicPassage* passages;
    size_t passage_count;
} Tally;

typedef struct {
    double end_s; // it starts where the one before ended
    float noise_dbfs;
    bool is_silent;
    bool has_speech;
    bool is_in_passage;
} TallyEntry;

// False when out of memory.
bool tally_add(Tally* tally, TallyEntry entry);

OfflineSummary tally_summary(const Tally* tally);
void tally_release(Tally* tally);

#endif
