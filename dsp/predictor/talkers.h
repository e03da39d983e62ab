// Who is talking, judged by the levels of microphones that each belong to one person.
//
// The louder microphone need not be the talker's, since their gains may differ. So each pair keeps
// a histogram of its level difference at the ends of words, where each talker makes a cluster.
#ifndef KALM_PREDICTOR_TALKERS_H
#define KALM_PREDICTOR_TALKERS_H

#include "kalm.h"

#include <stdbool.h>

enum {
    DIFFERENCE_STEP_COUNT = 61,
};

// Powers in the band of speech.
typedef struct {
    float recent;   // over a few frames
    float word;     // above the floor, over about a word
    float envelope; // holds a peak for as long as a room might
    float floor;
    float stretch_least;
    unsigned frame_count; // in that stretch
    bool is_talking;
} Talker;

// How one microphone overhears another's talker. The ratios are of its power to the other's.
typedef struct {
    float coupling;  // while only the other talks
    float threshold; // above it, its own talker is heard too
    bool is_certain; // that the sound is the other's, so that it may be removed
} Overhearing;

typedef struct {
    float counts[DIFFERENCE_STEP_COUNT];
    float balance_db; // the first microphone's gain over the second's, as far as is known
} LevelDifferences;

typedef struct {
    size_t count;
    Talker talkers[KALM_MAX_MICROPHONES];
    Overhearing overhearing[KALM_MAX_MICROPHONES][KALM_MAX_MICROPHONES]; // [microphone][talker]
    LevelDifferences pairs[KALM_MAX_MICROPHONES * (KALM_MAX_MICROPHONES - 1) / 2];
} Talkers;

// Both real-time.
void talkers_reset(Talkers* talkers, size_t count);

// Takes in one frame's power at each microphone.
void talkers_update(Talkers* talkers, const float* powers);

#endif
