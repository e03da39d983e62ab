#include "sound.h"

#include "check.h"
#include "signals.h"

#include <math.h>

Sound sound_new(int rate_hz, int channel_count, size_t frame_count) {
    Sound sound = {
        {.samplerate = rate_hz, .channels = channel_count, .frames = (sf_count_t)frame_count},
        calloc(frame_count * (size_t)channel_count + 1, sizeof(double))};
    CHECK(sound.samples);
    return sound;
}

size_t sound_sample_count(Sound sound) {
    return (size_t)(sound.info.frames * sound.info.channels);
}

Sound sound_read(const char* path) {
    SF_INFO info = {0};
    SNDFILE* file = sf_open(path, SFM_READ, &info);
    check_true(file != NULL, sf_strerror(NULL), path, 0);
    const sf_count_t capacity = info.frames == SF_COUNT_MAX ? 1 << 20 : info.frames;
    Sound sound = sound_new(info.samplerate, info.channels, (size_t)capacity);
    sound.info.format = info.format;
    sound.info.frames = sf_readf_double(file, sound.samples, capacity);
    sf_close(file);
    return sound;
}

void sound_write_to(Sound sound, SNDFILE* file) {
    CHECK(file);
    sf_command(file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    CHECK(sf_writef_double(file, sound.samples, sound.info.frames) == sound.info.frames);
    CHECK(sf_close(file) == 0);
    free(sound.samples);
}

void sound_write(Sound sound, const char* path, int format) {
    SF_INFO info = sound.info;
    info.format = format;
    sound_write_to(sound, sf_open(path, SFM_WRITE, &info));
}

Sound sound_busy(int rate_hz, int channel_count, size_t frame_count) {
    Sound sound = sound_new(rate_hz, channel_count, frame_count);
    Random random = {1};
    for (size_t i = 0; i < sound_sample_count(sound); ++i) {
        const size_t frame = i / (size_t)channel_count;
        const double time_s = (double)frame / rate_hz;
        const double pitch_hz = 220.0 + 30.0 * (double)(i % (size_t)channel_count % 50);
        const double tone = fmod(time_s, 0.5) > 0.3 ? 0.3 * sin(2 * M_PI * pitch_hz * time_s) : 0;
        sound.samples[i] = tone + 0.03 * random_normal(&random);
    }
    return sound;
}
