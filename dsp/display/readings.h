// What a stream shows of its work. None of it costs anything until it is read.
#ifndef KALM_READINGS_H
#define KALM_READINGS_H

#include "stream/stream.h"

// All real-time. `depth` is the share of the noise that is really taken out.
float readings_meter(const Stream* stream, float depth, KalmMeter meter);

void readings_spectrum(const Stream* stream, float depth, KalmSpectrum* spectrum);

// A tone that both channels have is listed once.
size_t readings_tones(const Stream* stream, KalmTone* tones, size_t capacity);

#endif
