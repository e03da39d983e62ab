// What a display is told about a running denoiser, at even steps of its audio.
#ifndef KALM_PLUGIN_READING_H
#define KALM_PLUGIN_READING_H

#include <kalm.h>

enum {
    READINGS_PER_SECOND = 30,
};

// Plain data, so that a host can copy it between threads and processes.
typedef struct {
    float rate_hz;
    float speech_percent;
    float music_percent;
    KalmSpectrum spectrum;
    uint32_t tone_count;
    KalmTone tones[KALM_MAX_TONES];
} Reading;

// Real-time.
void reading_take(Reading* reading, const Kalm* kalm, double rate_hz);

#endif
