// Made-up sounds, and a canceller wired as the stream wires it.
#ifndef KALM_TEST_TONES_HARNESS_H
#define KALM_TEST_TONES_HARNESS_H

#include "check.h"
#include "signals.h"
#include "tones/tones.h"

#define SPEECH_DB (-26.0)
#define TONE_DB (-41.0)
#define FLOOR_DB (-70.0)

// Sounds live until sounds_free.
typedef struct {
    double rate_hz;
    size_t count;
    float* samples;
} Sound;

// A periodic sound, whose harmonic k has the amplitude k^-slope.
typedef struct {
    double frequency_hz;
    unsigned harmonic_count;
    double slope;
    double level_db;
    double start_s;
    double end_s; // 0 for the end of the sound
    double sway;  // of the frequency, as a share of it
    double sway_hz;
    double jitter; // the standard deviation of each period, as a share of it
    double phase_turns;
} Note;

typedef struct {
    TonesSettings settings;
    KernelLevel level;
    size_t longest_run; // 0 for half a hop; otherwise runs have random lengths up to this
    bool after_reset;   // the canceller has heard the sound once before
} Wiring;

typedef struct {
    Sound estimate;
    double lock_s;                 // when the list first held a tone, or infinity
    KalmTone list[KALM_MAX_TONES]; // at the end
    size_t list_count;
} Outcome;

void sounds_free(void);
Sound sound_silence(double rate_hz, double length_s);
Sound sound_noise(double rate_hz, double length_s, double level_db);
Sound sound_sum(Sound first, double gain, Sound second);     // first + gain * second
Sound sound_part(Sound sound, double start_s, double end_s); // shares the samples
double sound_db(Sound sound, double start_s, double end_s);

void add_note(Sound sound, Note note);
// Syllables of gliding pitch, four a second, with gaps of 70 ms.
void add_talk(Sound sound, double start_s);

// The best kernel level, and default settings.
Wiring usual_wiring(void);
Outcome cancel(Sound input, Wiring wiring);

// How far the tone falls between two times, where all else that the estimate holds counts as tone.
double fall_db(Sound tone, Sound estimate, double start_s, double end_s);

#endif
