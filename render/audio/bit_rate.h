// The settings that bring a lossy encoder near a bit rate.
#ifndef KALM_RENDER_BIT_RATE_H
#define KALM_RENDER_BIT_RATE_H

#include <sndfile.h>

// Vorbis takes a quality from 0 to 1 instead. This is a guess, which rises with the bit rate.
double bit_rate_vorbis_quality(const SF_INFO* info, double bit_rate_bps);

// Call before the first sample.
void bit_rate_set(SNDFILE* file, const SF_INFO* info, double bit_rate_bps);

#endif
