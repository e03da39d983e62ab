#include "cues.h"

#include <math.h>
#include <string.h>

_Static_assert(SCENE_NOISE_TYPE + NOISE_TYPE_COUNT <= SCENE_CUE_COUNT, "too many noise types");

void cues_init(Cues* cues, const Stft* stft) {
    const double radians_a_sample = 6.283185307179586 / (double)stft->fft_size;
    const double centre = radians_a_sample * 0.5 * (double)(stft->frame_length - 1);
    cues->present_count = cells_present(stft->bin_count);
    cues->centring[0] = (float)cos(centre);
    cues->centring[1] = (float)sin(centre);
    for (size_t k = 0; k < CELL_BIN_COUNT; ++k) {
        const double radians = radians_a_sample * (double)(k * stft->hop_length);
        cues->hop_turn.real[k] = (float)cos(radians);
        cues->hop_turn.imaginary[k] = (float)sin(radians);
    }
}

void cues_reset(Cues* cues) {
    memset(cues->expected, 0, sizeof cues->expected);
    cues->level = 0.0F;
    cues->age_frames = 0.0F;
}
