#include "reading.h"

void reading_take(Reading* reading, const Kalm* kalm, double rate_hz) {
    reading->rate_hz = (float)rate_hz;
    reading->speech_percent = kalm_meter(kalm, KALM_METER_SPEECH_PERCENT);
    reading->music_percent = kalm_meter(kalm, KALM_METER_MUSIC_PERCENT);
    kalm_spectrum(kalm, &reading->spectrum);
    reading->tone_count = (uint32_t)kalm_tones(kalm, reading->tones, KALM_MAX_TONES);
}
