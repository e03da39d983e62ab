// The predictor of late reflections, with no noise reduction and no network to help.
#include "scene.h"

#include <math.h>

static const double length_s = 9.0;
static const double settled_s = 4.0;
static const double last_word_s = 7.5;

static Track voice(double syllable_s, uint64_t seed) {
    const Track track = track_silent(length_s);
    track_speak(track_part(track, 0.4, last_word_s), 140.0, syllable_s, &(Random){seed});
    return track;
}

static Track dried(Track input, float percent, bool low_latency) {
    Kalm* kalm = scene_denoiser(1, KALM_DEREVERB_PERCENT, percent);
    kalm_set(kalm, KALM_LOW_LATENCY, low_latency);
    Track output;
    scene_play(kalm, 1, &input, &output);
    kalm_free(kalm);
    return output;
}

// The level in the voice's words over that in its gaps.
static double contrast_db(Track dry, Track track) {
    double energies[2] = {0.0, 0.0};
    for (size_t i = frames_in(settled_s); i < frames_in(last_word_s); ++i) {
        energies[dry.samples[i] != 0.0F] += track.samples[i] * track.samples[i];
    }
    return 10.0 * log10(energies[1] / energies[0]);
}

static void test_room(Acoustics room) {
    const Track dry = voice(0.2, room.seed);
    const Track input = track_mix(track_in_room(dry, room), track_hiss(length_s, -60.0, 9), 0.0);
    const Track output = dried(input, 100.0F, false);
    const double before_db = contrast_db(dry, input);
    const double gain_db = contrast_db(dry, output) - before_db;
    CHECK_RANGE(gain_db, 2.0, INFINITY);
    CHECK_RANGE(contrast_db(dry, dried(input, 50.0F, false)) - before_db, 0.25 * gain_db,
                0.75 * gain_db);
    CHECK_RANGE(contrast_db(dry, dried(input, 100.0F, true)) - before_db, 1.0, INFINITY);
    // The ambience stays.
    CHECK_NEAR(track_db(output, 8.4, 8.9), track_db(input, 8.4, 8.9), 1.0);
}

static void test_no_room(double syllable_s) {
    const Track input = track_mix(voice(syllable_s, 5), track_hiss(length_s, -60.0, 9), 0.0);
    CHECK_RANGE(track_snr_db(input, dried(input, 100.0F, false), 0.0, length_s), 25.0, INFINITY);
}

int main(void) {
    test_room((Acoustics){0.6, -4.0, 0.0, 1});
    test_room((Acoustics){0.4, 2.0, 0.0, 2});
    test_no_room(0.2);
    test_no_room(1.2);
    return 0;
}
