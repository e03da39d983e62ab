// The learned noise profile: measuring it, keeping it, and handing it to another thread.
//
// Spectra are one-sided power densities (full scale squared per hertz), so they mean the same at
// every sample rate. Bin k lies at k * bin_hz, and bin_hz is between 27 and 33.
#ifndef KALM_PROFILE_H
#define KALM_PROFILE_H

#include "kalm.h"

typedef struct Profile Profile;

// Returns NULL when out of memory. profile_free accepts NULL.
Profile* profile_new(size_t bin_count, double bin_hz);
void profile_free(Profile* profile);

// Starts a new measurement. The stored profile stays until the next profile_learn. Real-time.
void profile_begin(Profile* profile);

// Adds one frame to the measurement. The mean of its quiet stretches becomes the stored profile.
// Real-time.
void profile_learn(Profile* profile, const float* power_density);

// Forgets the stored profile and the measurement. Real-time.
void profile_clear(Profile* profile);

// The stored profile, or NULL. *known_bin_count gets the number of leading bins that it covers,
// which is below bin_count when it was measured at a lower sample rate. Real-time.
const float* profile_density(const Profile* profile, size_t* known_bin_count);

// As kalm_save_profile and kalm_load_profile.
size_t profile_save(Profile* profile, uint8_t bytes[KALM_MAX_PROFILE_BYTES]);
KalmStatus profile_load(Profile* profile, const uint8_t* bytes, size_t size);

#endif
