// Stretches of audio, addressed in seconds. Clips live until clip_free_all, so that tests can
// compose them freely; only one thread may make them.
#ifndef KALM_TEST_CLIP_H
#define KALM_TEST_CLIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Speech from Debian's alsa-utils and pocketsphinx-testdata.
#define ALSA_SOUNDS_DIR "/usr/share/sounds/alsa/"
#define POCKETSPHINX_DIR "/usr/share/pocketsphinx/test/data/"

#define COMMON_RATES_HZ                                                                            \
    { 8000, 11025, 16000, 22050, 24000, 32000, 44100, 48000, 88200, 96000, 176400, 192000 }

typedef struct {
    double rate_hz;
    unsigned channel_count;
    size_t frame_count;
    float* channels[2];
} Clip;

void clip_free_all(void);

// These make new mono clips.
Clip clip_silence(double rate_hz, double length_s);
Clip clip_white_noise(double rate_hz, double length_s, double level_db, uint64_t seed);
// White noise that falls by 6 dB an octave above 300 Hz.
Clip clip_rumble(double rate_hz, double length_s, double level_db, uint64_t seed);
Clip clip_read(const char* path);
// A pause, then up to 6.8 s of a real, clean voice at -26 dBFS, from its first word on. Ends the
// test as skipped when the recording is not installed.
Clip clip_speech(double rate_hz, double pause_s, double length_s);
// The same in white noise 10 dB below it.
Clip clip_noisy_speech(double rate_hz, double pause_s, double length_s);

// These make new clips from others.
Clip clip_like(Clip clip); // silent
Clip clip_scaled(Clip clip, double gain);
Clip clip_at_level(Clip clip, double level_db);
Clip clip_mix(Clip first, Clip second); // as long as the shorter
Clip clip_join(Clip first, Clip second);
Clip clip_resampled(Clip mono, double rate_hz);
// A mono clip for a plugin of one or two channels; the right one is a quieter copy.
Clip clip_spread(Clip mono, unsigned channel_count);
// Cut into words of 0.3 s, with echoes that die away by 60 dB in a second. Rooms and bleed are
// measured where words end.
Clip clip_words_in_a_room(Clip mono);
// Two talkers take turns to say a mono clip, half each, and each reaches the other's microphone a
// little later and 18 dB down. For one channel it is the clip as it is.
Clip clip_in_turns(Clip mono, unsigned channel_count);

// These share the samples of what they are given.
Clip clip_frames(Clip clip, size_t start, size_t count);
Clip clip_part(Clip clip, double start_s, double end_s);
Clip clip_channel(Clip clip, unsigned channel);
Clip clip_stereo(Clip left, Clip right);

double clip_length_s(Clip clip);
bool clip_identical(Clip first, Clip second);
// NaN when any sample is not finite.
double clip_peak(Clip clip);

// These measure the first channel.
double clip_level_db(Clip clip);
// How much quieter the output is than the input between two times.
double clip_drop_db(Clip input, Clip output, double start_s, double end_s);
double clip_snr_db(Clip reference, Clip clip);
// How much of the reference is in the clip, whatever else is there too.
double clip_gain_db(Clip reference, Clip clip, double start_s, double end_s);
// The delay, up to a limit, at which the clip best matches the reference.
size_t clip_delay_frames(Clip reference, Clip clip, size_t limit);

#endif
