#include "pairing.h"

#include "base/simd.h"

// About 0.4 s, at every second frame. Unrelated sounds are then some 0.1 coherent by chance.
static const float fresh_share = 0.04F;

static Vec follow(float* mean, Vec fresh) {
    const Vec moved = vec_load(mean) + fresh_share * (fresh - vec_load(mean));
    vec_store(mean, moved);
    return moved;
}

void KERNEL(pairing_measure)(PairSpectra* means, float* const spectra[2], PairLevels levels[2]) {
    const float* left = spectra[0] + 2 * (size_t)PAIRING_FIRST_BIN;
    const float* right = spectra[1] + 2 * (size_t)PAIRING_FIRST_BIN;
    float real[PAIRING_BIN_COUNT];
    float imaginary[PAIRING_BIN_COUNT];
    for (size_t k = 0; k < PAIRING_BIN_COUNT; ++k) {
        real[k] = left[2 * k] * right[2 * k] + left[2 * k + 1] * right[2 * k + 1];
        imaginary[k] = left[2 * k + 1] * right[2 * k] - left[2 * k] * right[2 * k + 1];
    }
    Vec sums[2][3] = {0};
    for (size_t k = 0; k < PAIRING_BIN_COUNT; k += VEC_WIDTH) {
        const Vec fresh[2] = {vec_load_norms(left + 2 * k), vec_load_norms(right + 2 * k)};
        const Vec mean[2] = {follow(means->powers[0] + k, fresh[0]),
                             follow(means->powers[1] + k, fresh[1])};
        // Divided before it is squared, which could overflow.
        const Vec scale = 1.0F / (vec_sqrt(mean[0]) * vec_sqrt(mean[1]) + 1e-30F);
        const Vec x = scale * follow(means->cross_real + k, vec_load(real + k));
        const Vec y = scale * follow(means->cross_imaginary + k, vec_load(imaginary + k));
        for (size_t channel = 0; channel < 2; ++channel) {
            sums[channel][0] += fresh[channel];
            sums[channel][1] += mean[channel];
            sums[channel][2] += mean[channel] * (x * x + y * y);
        }
    }
    for (size_t channel = 0; channel < 2; ++channel) {
        const Vec* own = sums[channel];
        levels[channel] = (PairLevels){vec_sum(own[0]), vec_sum(own[1]), vec_sum(own[2])};
    }
}
