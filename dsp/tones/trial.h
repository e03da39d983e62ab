// Decides whether what a tracker follows is a tone and not a voice, and whether it is still there.
#ifndef KALM_TONES_TRIAL_H
#define KALM_TONES_TRIAL_H

#include "tracker.h"

typedef enum {
    TRIAL_VACANT,    // no tone
    TRIAL_PENDING,   // tracked, but left in the signal
    TRIAL_CANCELLED, // taken out
    TRIAL_DOUBTED,   // it may have stopped, so it is left in until it fits again
    TRIAL_RELOCKING, // it stopped or jumped; if it is back as it was, a short trial will do
} TrialState;

typedef struct {
    bool expects_mains;
    bool may_be_note; // and must outlast one
    float loudness;   // the signal's power
} Circumstances;

// Counts are in steps.
typedef struct {
    TrialState state;
    bool was_there_at_start;
    float doubt;
    unsigned age;
    unsigned since_fit;
    unsigned fitting_run;
    unsigned fitting_count;
    unsigned failing_count;
    unsigned overtaken_count; // with something much louder over it
    float least_loudness;
    float least_relative_loudness; // over the tone's power
    float power;                   // when it last fitted while cancelled
    double first_hz;
    // Over the steps that fitted, once it had settled:
    unsigned measured_count;
    double phase_squares; // of the errors, in seconds
    double radial_squares;
    double lowest_hz;
    double highest_hz;
} Trial;

// All is real-time.
void trial_open(Trial* trial, double frequency_hz, bool was_there_at_start);

// Takes a step's fit. May restart the tracker.
void trial_hear(Trial* trial, Tracker* tracker, const Bank* bank, const Fit* fit,
                const Circumstances* circumstances);

// For a gap in the signal, after which the phase is unknown.
void trial_interrupt(Trial* trial, Tracker* tracker);

#endif
