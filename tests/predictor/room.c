// Dereverb with no noise reduction, and for the most part with no network to help.
#include "display/readings.h"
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

static Track dried_with(Track input, float percent, KalmControl control, float value) {
    Kalm* kalm = scene_denoiser(1, KALM_DEREVERB_PERCENT, percent);
    kalm_set(kalm, control, value);
    Track output;
    scene_play(kalm, 1, &input, &output);
    kalm_free(kalm);
    return output;
}

static Track dried(Track input, float percent, bool low_latency) {
    return dried_with(input, percent, KALM_LOW_LATENCY, low_latency);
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
    const Track learned = dried_with(input, 100.0F, KALM_ESTIMATOR, KALM_ESTIMATOR_LEARNED);
    CHECK_RANGE(contrast_db(dry, learned) - before_db, 2.0, INFINITY);
    CHECK_NEAR(track_db(learned, 8.4, 8.9), track_db(input, 8.4, 8.9), 1.5);
}

static void test_no_room(double syllable_s) {
    const Track input = track_mix(voice(syllable_s, 5), track_hiss(length_s, -60.0, 9), 0.0);
    CHECK_RANGE(track_snr_db(input, dried(input, 100.0F, false), 0.0, length_s), 25.0, INFINITY);
}

// The network's part is set by hand, so that no weights decide the result.
static void test_display_shows_the_networks_part(float spill_gain, double expected_db) {
    Stream stream;
    CHECK(stream_init(&stream, SCENE_RATE_HZ, 1, &(KalmOptions){.level = kernel_level_best()}));
    stream_reset(&stream);
    stream_set(&stream, &(Settings){.estimator = KALM_ESTIMATOR_LEARNED, .dereverb = 1.0F});
    output_set_gains(&stream.output, 1.0F, 0.0F, spill_gain);
    const Track hiss = track_hiss(0.4, -40.0, 1);
    stream_process(&stream, (const float*[]){hiss.samples}, &hiss.samples, hiss.count);
    const Suppressor* suppressor = stream.decisions.suppressors;
    buffer_fill(suppressor->removal, suppressor->bin_count, 1.0F);
    buffer_fill(suppressor->room_share, suppressor->bin_count, 0.5F);
    KalmSpectrum spectrum;
    readings_spectrum(&stream, 0.0F, &spectrum);
    CHECK(spectrum.input_db[0] > KALM_SPECTRUM_FLOOR_DB);
    for (size_t band = 0; spectrum.input_db[band] > KALM_SPECTRUM_FLOOR_DB; ++band) {
        CHECK_NEAR(spectrum.input_db[band] - spectrum.output_db[band], expected_db, 0.1);
    }
    stream_release(&stream);
}

int main(void) {
    test_room((Acoustics){0.6, -4.0, 0.0, 1});
    test_room((Acoustics){0.4, 2.0, 0.0, 2});
    test_no_room(0.2);
    test_no_room(1.2);
    test_display_shows_the_networks_part(-1.0F, 6.02);
    test_display_shows_the_networks_part(0.0F, 0.0);
    return 0;
}
