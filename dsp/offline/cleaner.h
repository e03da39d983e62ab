// Cleans a recording in one pass: takes the latency out, and keeps music that stands on its own.
// Memory does not grow with the length, but for the list of passages.
#ifndef KALM_OFFLINE_CLEANER_H
#define KALM_OFFLINE_CLEANER_H

#include "player.h"
#include "summary.h"

typedef struct OfflineCleaner OfflineCleaner;

// The same frames before and after cleaning.
typedef struct {
    const double* dry;
    const double* wet;
    size_t frame_count;
    float noise_dbfs; // the highest of the denoisers' meters at that time
} OfflineStretch;

// Copies the player, whose recording must be at its start. To keep music it reads
// PASSAGE_DELAY_S ahead of what it gives; otherwise it finds no passages. NULL when out of memory.
OfflineCleaner* offline_cleaner_new(const OfflinePlayer* player, bool keeps_music);

// Accepts NULL.
void offline_cleaner_free(OfflineCleaner* cleaner);

// The next 1 / PASSAGE_READINGS_PER_S of a second, valid until the next call; empty at the end.
// False when out of memory.
bool offline_cleaner_next(OfflineCleaner* cleaner, OfflineStretch* stretch);

// Of the stretches so far. Valid until the next call of offline_cleaner_next.
OfflineSummary offline_cleaner_summary(const OfflineCleaner* cleaner);

#endif
