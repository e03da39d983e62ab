#include "stft.h"

#include "base/simd.h"

void KERNEL(stft_power)(float* const* spectra, size_t channel_count, size_t bin_count,
                        float* power) {
    const float* first = spectra[0];
    const float* last = spectra[channel_count - 1];
    for (size_t k = 0; k < bin_count; k += VEC_WIDTH) {
        Vec norms = vec_load_norms(first + 2 * k);
        if (first != last) {
            norms = 0.5F * (norms + vec_load_norms(last + 2 * k));
        }
        vec_store(power + k, norms);
    }
}

void KERNEL(stft_scale)(float* spectrum, const float* factors, size_t bin_count) {
    for (size_t k = 0; k < bin_count; k += VEC_WIDTH) {
        vec_scale_pairs(spectrum + 2 * k, vec_load(factors + k));
    }
}

// A window's slack is zero, so the last vector writes only zeros past `count`.
void KERNEL(stft_window)(const float* window, const float* source, const float* addend,
                         size_t count, float* target) {
    for (size_t i = 0; i < count; i += VEC_WIDTH) {
        Vec product = vec_load(window + i) * vec_load(source + i);
        if (addend != NULL) {
            product += vec_load(addend + i);
        }
        vec_store(target + i, product);
    }
}
