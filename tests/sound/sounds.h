// Made-up sounds, as new mono clips.
#ifndef KALM_TEST_SOUNDS_H
#define KALM_TEST_SOUNDS_H

#include "clip.h"

typedef struct {
    double pitch_hz;
    double vibrato_share;
    double formants_hz[3];
    double tilt; // harmonic n starts n to the power of this below the first
} Voice;

// A steady voice with slight jitter, at -26 dBFS.
Clip sound_held_voice(Voice voice, double rate_hz, double length_s);

// "Ha ha ha": five breathy bursts a second, from a pitch that falls by a third, at -26 dBFS.
Clip sound_laugh(double pitch_hz, double rate_hz, double length_s);

Clip sound_pink_noise(double rate_hz, double length_s, double level_db, uint64_t seed);

// White noise through two one-pole filters, so that it reaches down to 0 Hz.
Clip sound_deep_rumble(double rate_hz, double length_s, double level_db, uint64_t seed);

// Without what lies below about 20 Hz.
Clip sound_without_offset(Clip clip);

// Harmonics that fall by 3 dB an octave.
Clip sound_tone(double rate_hz, double length_s, double hz, unsigned harmonic_count,
                double level_db);

// Knuckles on a door, which begins with the clip and peaks at `peak`.
Clip sound_knock(double rate_hz, double length_s, double peak, uint64_t seed);

#endif
