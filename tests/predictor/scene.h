// Generated talkers and rooms, and a denoiser to play them to. Times are in seconds.
#ifndef KALM_TEST_SCENE_H
#define KALM_TEST_SCENE_H

#include "check.h"
#include "internal.h"
#include "signals.h"

enum {
    SCENE_RATE_HZ = 8000
};

// Its samples last until the test ends.
typedef struct {
    size_t count;
    float* samples;
} Track;

typedef struct {
    double ring_s;    // for a fall of 60 dB
    double direct_db; // the direct sound over the reflections
    double delay_s;
    uint64_t seed;
} Acoustics;

size_t frames_in(double seconds);

Track track_silent(double length_s);
Track track_hiss(double length_s, double level_db, uint64_t seed);
Track track_part(Track track, double start_s, double end_s); // shares the samples
void track_add(Track sum, Track part, double gain_db);
Track track_mix(Track first, Track second, double second_gain_db);

// Fills a track with syllables at about -26 dBFS, each `syllable_s` long on average.
void track_speak(Track track, double pitch_hz, double syllable_s, Random* random);

// The track as it is heard through a room, at about the same level.
Track track_in_room(Track track, Acoustics room);

double track_db(Track track, double start_s, double end_s);
double track_snr_db(Track reference, Track track, double start_s, double end_s);
bool track_equals(Track first, Track second);

// A denoiser that removes no noise, with one control set.
Kalm* scene_denoiser(unsigned channel_count, KalmControl control, float value);

// Plays a track for each channel, and writes new tracks that are lined up with them.
void scene_play(Kalm* kalm, unsigned channel_count, const Track* inputs, Track* outputs);

#endif
