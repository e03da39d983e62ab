#include "fft.h"

#include "simd.h"

// Some bins, and the conjugates of their mirror images.
typedef struct {
    VecComplex low;
    VecComplex high;
} MirroredBins;

static inline float* image_of(FftMirror mirror, float* spectrum, size_t bin) {
    return spectrum + 2 * (mirror.half_size - bin - (COMPLEX_WIDTH - 1));
}

// With D = low - high, they become high + T D and low - T D. Backwards, T is conjugated, and the
// result doubled for the half of the size that the complex transform does not see.
static inline MirroredBins mixed(FftMirror mirror, bool backwards, float* spectrum, size_t bin) {
    const VecComplex low = complex_load(spectrum + 2 * bin);
    const VecComplex high =
        complex_conjugate(complex_reverse(complex_load(image_of(mirror, spectrum, bin))));
    const VecComplex along = complex_load(mirror.real + 2 * bin) * (low - high);
    const VecComplex across =
        complex_load(mirror.imaginary + 2 * bin) * complex_swap_parts(low - high);
    const VecComplex shift = backwards ? along - across : along + across;
    const float scale = backwards ? 2.0F : 1.0F;
    return (MirroredBins){scale * (high + shift), scale * (low - shift)};
}

static inline void store(FftMirror mirror, MirroredBins bins, float* spectrum, size_t bin) {
    complex_store(spectrum + 2 * bin, bins.low);
    complex_store(image_of(mirror, spectrum, bin), complex_reverse(complex_conjugate(bins.high)));
}

static inline void mix(FftMirror mirror, bool backwards, float* spectrum) {
    // The innermost vector may overlap the one before it, so it is read first and written last.
    const size_t innermost_bin = mirror.half_size / 2 - (COMPLEX_WIDTH - 1);
    const MirroredBins innermost = mixed(mirror, backwards, spectrum, innermost_bin);
    for (size_t bin = 1; bin < innermost_bin; bin += COMPLEX_WIDTH) {
        store(mirror, mixed(mirror, backwards, spectrum, bin), spectrum, bin);
    }
    store(mirror, innermost, spectrum, innermost_bin);
}

void KERNEL(fft_mix_to_real)(FftMirror mirror, float* spectrum) {
    mix(mirror, false, spectrum);
}

void KERNEL(fft_mix_from_real)(FftMirror mirror, float* spectrum) {
    mix(mirror, true, spectrum);
}
