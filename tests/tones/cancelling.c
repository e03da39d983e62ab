// Tones are found, named, and stay down under words.
#include "harness.h"

#include <math.h>

static const double rate_hz = 16000.0;

static Note tone_at(double frequency_hz, unsigned harmonic_count) {
    return (Note){.frequency_hz = frequency_hz,
                  .harmonic_count = harmonic_count,
                  .slope = 0.5,
                  .level_db = TONE_DB};
}

static Sound sound_of(Note note, double length_s) {
    const Sound sound = sound_silence(rate_hz, length_s);
    add_note(sound, note);
    return sound;
}

static Outcome under_talk(Sound tone, double talk_start_s, Wiring wiring) {
    const Sound rest = sound_noise(tone.rate_hz, (double)tone.count / tone.rate_hz, FLOOR_DB);
    add_talk(rest, talk_start_s);
    return cancel(sound_sum(rest, 1.0, tone), wiring);
}

static void follows_drifting_mains(double nominal_hz) {
    Note note = tone_at(nominal_hz, 60);
    note.sway = 0.2 / nominal_hz;
    note.sway_hz = 0.1;
    const Sound tone = sound_of(note, 7.5);
    const Outcome outcome = under_talk(tone, 3.0, usual_wiring());
    CHECK_RANGE(outcome.lock_s, 0.0, 3.0);
    CHECK_RANGE(fall_db(tone, outcome.estimate, 3.0, 7.4), 20.0, INFINITY);
    CHECK(outcome.list_count == 1 && outcome.list[0].harmonic_count == 60);
    CHECK_NEAR(outcome.list[0].frequency_hz, nominal_hz - 0.2, 0.02);
    CHECK_NEAR(outcome.list[0].level_dbfs, TONE_DB, 0.5);
}

static void takes_unrelated_tones(void) {
    const double frequencies_hz[] = {40.0, 437.0, 1730.0, 6900.0, 16000.0};
    const size_t count = sizeof frequencies_hz / sizeof *frequencies_hz;
    const Sound tone = sound_silence(48000.0, 4.5);
    for (size_t i = 0; i < count; ++i) {
        add_note(tone, tone_at(frequencies_hz[i], 1));
    }
    const Outcome outcome = under_talk(tone, 3.0, usual_wiring());
    CHECK_RANGE(fall_db(tone, outcome.estimate, 2.9, 4.4), 25.0, INFINITY);
    CHECK(outcome.list_count == count);
}

static void locks_on_a_tone_that_sets_in(double start_s) {
    Note note = tone_at(1000.0, 4);
    note.start_s = start_s;
    const Outcome outcome = under_talk(sound_of(note, 4.5), 4.5, usual_wiring());
    CHECK_RANGE(outcome.lock_s - start_s, 0.0, 3.0);
    // Its harmonics are all multiples of 50 Hz, and still it is no hum.
    CHECK(outcome.list_count == 1 && outcome.list[0].harmonic_count == 4);
    CHECK_NEAR(outcome.list[0].frequency_hz, 1000.0, 0.1);
}

// This talk never draws breath, so there is no set time: the tone must go in the end.
static void locks_during_talk(Note note) {
    const Sound tone = sound_of(note, 12.0);
    const Outcome outcome = under_talk(tone, 0.0, usual_wiring());
    CHECK_RANGE(fall_db(tone, outcome.estimate, 9.0, 11.9), 20.0, INFINITY);
}

static void takes_more_hum_sooner_if_expected(void) {
    const Sound tone = sound_of(tone_at(50.0, 90), 2.0);
    Wiring wiring = usual_wiring();
    wiring.settings.expects_mains = true;
    const Outcome outcome = under_talk(tone, 2.0, wiring);
    CHECK_RANGE(outcome.lock_s, 0.0, 0.7);
    CHECK(outcome.list_count == 1 && outcome.list[0].harmonic_count == 90);
}

static void keeps_to_a_profile(void) {
    const Sound known = sound_of(tone_at(5000.0, 1), 3.0);
    const Sound both = sound_sum(known, 1.0, sound_of(tone_at(6100.0, 1), 3.0));
    float profile[257] = {0};
    profile[160] = (float)(2.0 * pow(10.0, TONE_DB / 10.0)) / TONES_SQUARE_PER_DENSITY_HZ;
    Wiring wiring = usual_wiring();
    wiring.settings = (TonesSettings){.profile = profile, .profile_bin_count = 257};
    CHECK_RANGE(fall_db(known, under_talk(both, 3.0, wiring).estimate, 2.0, 2.9), 30.0, INFINITY);
    // A profile from a lower rate has no say above its last bin.
    wiring.settings.profile_bin_count = 180;
    CHECK_RANGE(fall_db(both, under_talk(both, 3.0, wiring).estimate, 2.0, 2.9), 30.0, INFINITY);
}

int main(void) {
    follows_drifting_mains(50.0);
    follows_drifting_mains(60.0);
    takes_unrelated_tones();
    locks_on_a_tone_that_sets_in(0.7);
    locks_on_a_tone_that_sets_in(1.0);
    locks_during_talk(tone_at(59.9, 30));
    locks_during_talk(tone_at(2345.0, 1));
    takes_more_hum_sooner_if_expected();
    keeps_to_a_profile();
    sounds_free();
    return 0;
}
