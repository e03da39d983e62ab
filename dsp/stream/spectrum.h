// The stream's last frame on logarithmic bands, for display.
#ifndef KALM_SPECTRUM_H
#define KALM_SPECTRUM_H

#include "stream.h"

// `depth` is the share of the noise that is really taken out. Real-time.
void spectrum_read(const Stream* stream, float depth, KalmSpectrum* spectrum);

#endif
