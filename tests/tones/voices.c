// Held vowels and notes are not tones, even on multiples of the mains.
#include "harness.h"

#include <math.h>

static const double rate_hz = 8000.0;
static const double start_s = 1.5;
static const double end_s = 6.5;

static Note vowel_at(double frequency_hz, Note unsteadiness) {
    Note note = unsteadiness;
    note.frequency_hz = frequency_hz;
    note.harmonic_count = (unsigned)(3500.0 / frequency_hz);
    note.level_db = SPEECH_DB;
    note.start_s = start_s;
    return note;
}

static void spares_vowels(void) {
    const double pitches_hz[] = {100.0, 120.0, 150.0, 200.0, 220.0, 440.0};
    const Note kinds[] = {
        {.slope = 1.0, .jitter = 0.003},
        {.slope = 2.5, .jitter = 0.005}, // hummed
        {.slope = 1.0, .sway = 0.003, .sway_hz = 5.5},
        {.slope = 2.5, .sway = 0.004, .sway_hz = 0.7},
    };
    const Sound noise = sound_noise(rate_hz, end_s, SPEECH_DB - 25.0);
    for (size_t pitch = 0; pitch < sizeof pitches_hz / sizeof *pitches_hz; ++pitch) {
        for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; ++kind) {
            const Sound input = sound_sum(noise, 0.0, noise);
            add_note(input, vowel_at(pitches_hz[pitch], kinds[kind]));
            Wiring wiring = usual_wiring();
            wiring.settings.expects_mains = (pitch + kind) % 2 == 0;
            CHECK(isinf(cancel(input, wiring).lock_s));
        }
    }
}

static void spares_a_vowel_on_top_of_hum(double pitch_hz) {
    const Sound voice = sound_silence(rate_hz, end_s);
    add_note(voice, vowel_at(pitch_hz, (Note){.slope = 1.0, .jitter = 0.003}));
    const Sound hum = sound_silence(rate_hz, end_s);
    add_note(hum,
             (Note){.frequency_hz = 60.0, .harmonic_count = 30, .slope = 1.0, .level_db = TONE_DB});
    const Sound input =
        sound_sum(sound_sum(voice, 1.0, hum), 1.0, sound_noise(rate_hz, end_s, FLOOR_DB));
    const Sound estimate = cancel(input, usual_wiring()).estimate;
    CHECK_NEAR(sound_db(sound_sum(input, -1.0, estimate), 5.5, 6.4), SPEECH_DB, 0.3);
    CHECK_RANGE(fall_db(hum, estimate, 5.5, 6.4), 10.0, INFINITY);
}

// An organ is as steady as any machine, so only the setting can spare it.
static void spares_a_note_if_asked(double pitch_hz) {
    const Sound input = sound_noise(rate_hz, end_s, FLOOR_DB);
    add_note(input, vowel_at(pitch_hz, (Note){.slope = 1.0}));
    Wiring wiring = usual_wiring();
    CHECK(isfinite(cancel(input, wiring).lock_s));
    wiring.settings.spares_notes = true;
    CHECK(isinf(cancel(input, wiring).lock_s));
}

int main(void) {
    spares_vowels();
    spares_a_vowel_on_top_of_hum(120.0);
    spares_a_vowel_on_top_of_hum(180.0);
    spares_a_note_if_asked(110.0);
    spares_a_note_if_asked(200.0);
    sounds_free();
    return 0;
}
