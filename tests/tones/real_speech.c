// A recorded voice is left alone, and hum stays down under it.
#include "harness.h"

#include <math.h>

static const double rate_hz = 48000.0;
static const double pause_s = 2.0;
static const double length_s = 6.0;

// Appends a 16-bit mono WAV file with the plain header of 44 bytes, and returns the new end.
static size_t append(Sound sound, size_t end, const char* path) {
    FILE* file = fopen(path, "rb");
    if (file == NULL) {
        exit(TEST_SKIPPED);
    }
    CHECK(fseek(file, 44, SEEK_SET) == 0);
    for (int16_t sample = 0; end < sound.count && fread(&sample, sizeof sample, 1, file) == 1;) {
        sound.samples[end++] += (float)sample / 65536.0F;
    }
    CHECK(fclose(file) == 0);
    return end;
}

int main(void) {
    const Sound speech = sound_noise(rate_hz, length_s, FLOOR_DB);
    size_t end = (size_t)(pause_s * rate_hz);
    end = append(speech, end, "/usr/share/sounds/alsa/Front_Center.wav");
    end = append(speech, end, "/usr/share/sounds/alsa/Rear_Left.wav");
    append(speech, end, "/usr/share/sounds/alsa/Side_Right.wav");
    const double speech_db = sound_db(speech, pause_s, length_s);

    const Outcome alone = cancel(speech, usual_wiring());
    CHECK(isinf(alone.lock_s));
    CHECK(sound_db(alone.estimate, 0.0, length_s) < speech_db - 60.0);

    const Sound hum = sound_silence(rate_hz, length_s);
    add_note(hum, (Note){.frequency_hz = 60.0,
                         .harmonic_count = 60,
                         .slope = 0.5,
                         .level_db = speech_db - 15.0,
                         .sway = 0.002,
                         .sway_hz = 0.1});
    const Sound estimate = cancel(sound_sum(speech, 1.0, hum), usual_wiring()).estimate;
    CHECK_RANGE(fall_db(hum, estimate, pause_s, length_s), 25.0, INFINITY);
    sounds_free();
    return 0;
}
