#include "extractor.h"

#include <math.h>
#include <string.h>

_Static_assert(CONDITION_DEREVERB < CONDITION_COUNT, "too many noise types");

void extractor_init(Extractor* extractor, const Stft* stft) {
    const double radians_a_sample = 6.283185307179586 / (double)stft->fft_size;
    const double centre = radians_a_sample * 0.5 * (double)(stft->frame_length - 1);
    extractor->present_count = cells_present(stft->bin_count);
    extractor->centring[0] = (float)cos(centre);
    extractor->centring[1] = (float)sin(centre);
    for (size_t k = 0; k < CELL_BIN_COUNT; ++k) {
        const double radians = radians_a_sample * (double)(k * stft->hop_length);
        extractor->hop_turn.real[k] = (float)cos(radians);
        extractor->hop_turn.imaginary[k] = (float)sin(radians);
    }
}

void extractor_reset(Extractor* extractor) {
    memset(extractor->expected, 0, sizeof extractor->expected);
    extractor->level = 0.0F;
    extractor->age_frames = 0.0F;
}
