// The tones that are being followed, each with its tracker and its trial. All is real-time.
#ifndef KALM_TONES_ROSTER_H
#define KALM_TONES_ROSTER_H

#include "kalm.h"
#include "settings.h"
#include "trial.h"

enum {
    ROSTER_SIZE = 8, // a family counts once
};

typedef struct {
    Trial trial;
    Tracker tracker;
    float gain; // with which it ended the last hop in the estimate
} Tone;

typedef struct {
    Tone tones[ROSTER_SIZE];
} Roster;

void roster_clear(Roster* roster);

// For a gap in the signal: proven tones must lock again, and the others are dropped.
void roster_interrupt(Roster* roster);

bool roster_has_tones(const Roster* roster);

// Whether roster_step must follow in this hop.
bool roster_is_due(const Roster* roster);

// `windowed` and `calm` are as for tracker_step.
void roster_step(Roster* roster, const Bank* bank, const float* windowed,
                 const TonesSettings* settings, float loudness, float calm);

// Starts at most one tracker from the finder's lines, and leaves those still wanted for later hops.
void roster_admit(Roster* roster, const Bank* bank, Finder* finder, const TonesSettings* settings,
                  bool is_start);

// Adds the coming hop of every tone to `prediction`, and of the cancelled ones to `estimate`.
void roster_play(Roster* roster, const Bank* bank, float* scratch, float* prediction,
                 float* estimate);

size_t roster_list(const Roster* roster, const Bank* bank, KalmTone* list, size_t capacity);

#endif
