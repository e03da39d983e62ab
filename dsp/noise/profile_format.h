// The stored form of a noise profile. docs/controls.md lays out its bytes.
#ifndef KALM_PROFILE_FORMAT_H
#define KALM_PROFILE_FORMAT_H

#include "kalm.h"

#define PROFILE_MAX_BINS 4091 // as many as KALM_MAX_PROFILE_BYTES hold
// Far above any audio, and low enough that products of densities stay finite.
#define PROFILE_MAX_DENSITY 1e12F

// A spectrum on the frequency grid that it was measured on.
typedef struct {
    size_t bin_count; // 0 for no profile
    float bin_hz;
    float density[PROFILE_MAX_BINS];
} ProfileSpectrum;

// Returns the number of bytes written, 0 for a spectrum with no bins.
size_t profile_encode(const ProfileSpectrum* spectrum, uint8_t bytes[KALM_MAX_PROFILE_BYTES]);

// Trusts nothing in the bytes. On failure *spectrum is unspecified.
KalmStatus profile_decode(const uint8_t* bytes, size_t size, ProfileSpectrum* spectrum);

#endif
