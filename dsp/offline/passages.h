// Finds passages of music that stand on their own, such as an opening tune, from a denoiser's
// meters and levels. Music behind a speaker is no passage, not even in the speaker's pauses.
#ifndef KALM_OFFLINE_PASSAGES_H
#define KALM_OFFLINE_PASSAGES_H

#include <stdbool.h>
#include <stddef.h>

enum {
    PASSAGE_READINGS_PER_S = 50,
    PASSAGE_DELAY_S = 8,
    PASSAGE_DELAY_READINGS = PASSAGE_DELAY_S * PASSAGE_READINGS_PER_S,
};

typedef struct {
    double start_s;
    double end_s;
} MusicPassage;

// Powers are mean squares over the time of one reading.
typedef struct {
    bool has_speech;
    float music_percent;
    double input_power;
    double voice_power;      // what the denoiser keeps at full reduction
    double background_power; // what it removes
} PassageReading;

typedef struct PassageFinder PassageFinder;

// NULL when out of memory. passage_finder_free accepts NULL.
PassageFinder* passage_finder_new(void);
void passage_finder_free(PassageFinder* finder);

// At most PASSAGE_DELAY_READINGS may be waiting for passage_finder_take.
void passage_finder_add(PassageFinder* finder, PassageReading reading);

// How much of the input is to be kept over the time of one reading, from 0 to 1.
typedef struct {
    bool is_inside; // then both shares are 1; the fades lie outside a passage
    double first_share;
    double last_share;
} PassageGain;

// Decides the oldest reading that waits. Call it when PASSAGE_DELAY_READINGS wait, or fewer once
// the recording has ended.
PassageGain passage_finder_take(PassageFinder* finder);

#endif
