// The tones that are being followed, each with its tracker and its trial. All is real-time.
#ifndef KALM_TONES_TONE_SET_H
#define KALM_TONES_TONE_SET_H

#include "kalm.h"
#include "settings.h"
#include "trial.h"

enum {
    TONE_SET_SIZE = 8, // a family counts once
};

typedef struct {
    Trial trial;
    Tracker tracker;
    float gain; // with which it ended the last hop in the estimate
} Tone;

typedef struct {
    Tone tones[TONE_SET_SIZE];
} ToneSet;

void tone_set_clear(ToneSet* set);

// For a gap in the signal: proven tones must lock again, and the others are dropped.
void tone_set_interrupt(ToneSet* set);

bool tone_set_has_tones(const ToneSet* set);

// Whether set_step must follow in this hop.
bool tone_set_is_due(const ToneSet* set);

// `windowed` and `calm` are as for tracker_step.
void tone_set_step(ToneSet* set, const Bank* bank, const float* windowed,
                   const TonesSettings* settings, float loudness, float calm);

// Starts at most one tracker from the finder's lines, and leaves those still wanted for later hops.
void tone_set_admit(ToneSet* set, const Bank* bank, Finder* finder, const TonesSettings* settings,
                    bool is_start);

// Adds the coming hop of every tone to `prediction`, and of the cancelled ones to `estimate`.
void tone_set_play(ToneSet* set, const Bank* bank, float* scratch, float* prediction,
                   float* estimate);

size_t tone_set_list(const ToneSet* set, const Bank* bank, KalmTone* list, size_t capacity);

#endif
