// When a tone stops or jumps, the estimate does not take its place.
#include "harness.h"

#include <math.h>

static const double rate_hz = 8000.0;
static const double edit_s = 3.0;
static const double length_s = 6.0;

typedef struct {
    Sound tone;
    Sound estimate;
} Edit;

static Edit edit(Note before, Note after, double talk_start_s) {
    const Sound tone = sound_silence(rate_hz, length_s);
    before.end_s = after.start_s = edit_s;
    add_note(tone, before);
    add_note(tone, after);
    const Sound input = sound_sum(tone, 1.0, sound_noise(rate_hz, length_s, FLOOR_DB));
    add_talk(input, talk_start_s);
    const Edit result = {tone, cancel(input, usual_wiring()).estimate};
    CHECK_RANGE(fall_db(tone, result.estimate, edit_s - 0.4, edit_s), 20.0, INFINITY);
    return result;
}

static void check_adds_nothing(Edit result) {
    for (int tenth = 3; tenth < 29; ++tenth) {
        const double start_s = edit_s + 0.1 * tenth;
        CHECK_RANGE(fall_db(result.tone, result.estimate, start_s, start_s + 0.1), -0.1, INFINITY);
    }
}

static void check_edits(Note note) {
    Note after = note;
    after.level_db = -INFINITY;
    CHECK(sound_db(edit(note, after, length_s).estimate, edit_s + 0.3, length_s) < FLOOR_DB - 30.0);
    CHECK(sound_db(edit(note, after, 2.5).estimate, edit_s + 0.3, length_s) < FLOOR_DB - 30.0);

    after = note;
    after.frequency_hz *= 1.04;
    check_adds_nothing(edit(note, after, length_s));
    after.frequency_hz = 1.03 * note.frequency_hz;
    check_adds_nothing(edit(note, after, length_s));

    // The same tone, cut or at another level, needs no new trial.
    const Note jumps[] = {
        {.phase_turns = 0.3}, {.phase_turns = 0.5}, {.level_db = 6.0}, {.level_db = -6.0}};
    for (size_t i = 0; i < sizeof jumps / sizeof *jumps; ++i) {
        after = note;
        after.phase_turns = jumps[i].phase_turns;
        after.level_db += jumps[i].level_db;
        const Edit result = edit(note, after, length_s);
        check_adds_nothing(result);
        CHECK_RANGE(fall_db(result.tone, result.estimate, edit_s + 1.0, 5.9), 20.0, INFINITY);
    }
    sounds_free();
}

int main(void) {
    check_edits(
        (Note){.frequency_hz = 50.0, .harmonic_count = 40, .slope = 1.0, .level_db = TONE_DB});
    check_edits(
        (Note){.frequency_hz = 310.0, .harmonic_count = 3, .slope = 1.0, .level_db = TONE_DB});
    check_edits((Note){.frequency_hz = 3100.0, .harmonic_count = 1, .level_db = TONE_DB});
    return 0;
}
