// A DC offset goes within moments, and takes no bass with it.
#include "harness.h"

#include <math.h>

static const double rate_hz = 16000.0;
static const double length_s = 3.0;
static const double noise_db = -51.0;

static Sound offset_between(double start_s, double end_s) {
    const Sound offset = sound_silence(rate_hz, length_s);
    const Sound part = sound_part(offset, start_s, end_s);
    buffer_fill(part.samples, part.count, 0.01F);
    return offset;
}

static Sound estimate_of(Sound offset, double talk_start_s) {
    const Sound input = sound_sum(offset, 1.0, sound_noise(rate_hz, length_s, noise_db));
    add_talk(input, talk_start_s);
    return cancel(input, usual_wiring()).estimate;
}

int main(void) {
    const Sound always = offset_between(0.0, length_s);
    const Sound after_pause = estimate_of(always, 0.3);
    CHECK_RANGE(fall_db(always, after_pause, 0.016, 0.1), 25.0, INFINITY);
    CHECK_RANGE(fall_db(always, after_pause, 0.1, length_s), 35.0, INFINITY);
    CHECK_RANGE(fall_db(always, estimate_of(always, 0.0), 0.25, length_s), 30.0, INFINITY);

    const Sound late = offset_between(1.0, length_s);
    CHECK_RANGE(fall_db(late, estimate_of(late, 0.3), 1.6, length_s), 25.0, INFINITY);
    CHECK(sound_db(estimate_of(offset_between(0.0, 1.0), length_s), 1.3, length_s) < -100.0);
    CHECK(sound_db(estimate_of(offset_between(0.0, 1.0), 0.3), 1.3, length_s) < -100.0);

    const Sound talk = sound_noise(rate_hz, length_s, -90.0);
    add_talk(talk, 0.0);
    CHECK(sound_db(cancel(talk, usual_wiring()).estimate, 0.0, length_s) < SPEECH_DB - 40.0);
    sounds_free();
    return 0;
}
