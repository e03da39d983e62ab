// The Kalman filter of one tone. Its harmonics share a phase, a frequency and that frequency's
// slope, and each has a complex amplitude. The observation variance follows the residual's power,
// so the filter learns in pauses and coasts through words.
#ifndef KALM_TONES_TRACKER_H
#define KALM_TONES_TRACKER_H

#include "bank.h"
#include "candidate.h"
#include "oscillator.h"

enum {
    TRACKER_PHASE,     // radians, midway through the frame that was last observed
    TRACKER_FREQUENCY, // radians a step
    TRACKER_SLOPE,
    TRACKER_ORDER,
};

// Powers and variances are squared amplitudes.
typedef struct {
    size_t count;                             // whole groups
    float numbers[OSCILLATOR_MOST_HARMONICS]; // 0 for one that lies too high
    float allowed[OSCILLATOR_MOST_HARMONICS]; // 1, or 0 for one that is not to be played
    Amplitudes amplitude;
    Amplitudes played; // the part of the amplitude that is sure
    Amplitudes played_before;
    Amplitudes observed;
    Amplitudes errors[2]; // of the last two steps, by the step's parity
    float variance[OSCILLATOR_MOST_HARMONICS];
    float wander[OSCILLATOR_MOST_HARMONICS];      // variance gained in a step, over the power
    float disturbance[OSCILLATOR_MOST_HARMONICS]; // the observation variance
    float quiet[OSCILLATOR_MOST_HARMONICS];       // a low quantile of the error's power
} Partials;

// How one frame fitted the prediction.
typedef struct {
    float information;    // about the shared phase
    float phase_pull;     // the phase's innovation times that
    float clarity;        // the part of the information from harmonics that nothing covers
    float votes;          // one for each harmonic that stands clear of the noise
    float votes_for;      // of those that were as predicted
    float votes_against;  // of those that were not, with nothing louder to excuse it
    float votes_gone;     // of those among them that were all but absent
    float votes_rescaled; // of those that were in phase, but louder or softer
    float rescaling;      // their errors over their amplitudes, times their votes
    float power;          // of the harmonics that are sure
    float power_against;  // that of those against, less that of those for
    float moment;         // their power times their squared number
    float phase_error;    // the fundamental's, by least squares, times the moment
    float radial_error;   // the same at right angles, where noise shows and no wobble does
} Fit;

typedef struct {
    bool is_mains;
    double state[TRACKER_ORDER];
    double covariance[TRACKER_ORDER][TRACKER_ORDER];
    double wander;          // variance that the frequency gains in a step, over its square
    double innovations[2];  // of the last two steps, normalised, by the step's parity
    float correction_turns; // how far the last step moved the phase
    unsigned step_count;
    int rescaled_steps;  // for how long it has been louder, or if negative, softer
    int hops_since_step; // negative until a whole frame has been predicted
    Partials harmonics;
} Tracker;

// All is real-time. `floor` is the finder's, and bounds what each harmonic may turn out to be.
void tracker_start(Tracker* tracker, const Bank* bank, const Candidate* candidate,
                   size_t harmonic_count, const float* floor);

// Keeps the frequency and learns the amplitudes anew, as after an edit.
void tracker_restart(Tracker* tracker);

// Called once `hops_since_step` reaches TONES_HOPS_PER_STEP, with the last frame less all that was
// played, under a Hann window whose sum is 2. `calm` goes from 0 in words to 1 in pauses, where
// alone the filter can learn how much the tone wanders.
Fit tracker_step(Tracker* tracker, const Bank* bank, const float* windowed, float calm);

// Writes the coming hop to the start of `scratch`, which is as for oscillator_play.
void tracker_play(Tracker* tracker, const Bank* bank, float* scratch);

double tracker_frequency_hz(const Tracker* tracker, const Bank* bank);

// The squared amplitude that is played at an index, which is the harmonic's number less 1.
static inline float tracker_played_power(const Tracker* tracker, size_t index) {
    const Amplitudes* played = &tracker->harmonics.played;
    return played->re[index] * played->re[index] + played->im[index] * played->im[index];
}

// Turns `observed` from the residual's amplitudes into the input's, and sets `disturbance`.
KERNEL_DECLARE(Fit, tracker_observe, Partials* harmonics, float correction_turns,
               float phase_variance);

// Corrects the amplitudes, once the phase has been moved by `shift_turns`.
KERNEL_DECLARE(void, tracker_correct, Partials* harmonics, float shift_turns, float phase_variance,
               float calm, unsigned parity);

#endif
