// Whole files in memory, through libsndfile alone: none of the renderer's code checks itself.
#ifndef KALM_TEST_SOUND_H
#define KALM_TEST_SOUND_H

#include <sndfile.h>
#include <stddef.h>

#define ROLL_CALL_S 0.2

typedef struct {
    SF_INFO info;
    double* samples; // interleaved
} Sound;

Sound sound_new(int rate_hz, int channel_count, size_t frame_count);
Sound sound_read(const char* path);
size_t sound_sample_count(Sound sound);

// These free the samples.
void sound_write(Sound sound, const char* path, int format);
void sound_write_to(Sound sound, SNDFILE* file);

// Seeded noise that uses all 53 bits, with a tone that comes and goes. Channels differ.
Sound sound_busy(int rate_hz, int channel_count, size_t frame_count);

#endif
