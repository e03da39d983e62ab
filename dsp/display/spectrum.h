// A frame on logarithmic bands, for display.
#ifndef KALM_SPECTRUM_H
#define KALM_SPECTRUM_H

#include "base/kernels.h"
#include "kalm.h"

// Each array has `count` bins, of which the profile's first `profile_count` are known.
typedef struct {
    const float* power;
    const float* removal;
    const float* room_share; // of the removal
    const float* noise;
    const float* profile;
    int count;
    int profile_count;
    float bin_hz;
    float depth;      // the share of the noise that is taken out
    float room_depth; // and that of the reverberation
    bool is_sounding;
} SpectrumBins;

KERNEL_DECLARE(void, spectrum_of_bins, const SpectrumBins* given, KalmSpectrum* spectrum);

#endif
