// Stockham's transform, which needs no reordering. A pass of radix p splits each of `stride`
// interleaved transforms of n points into p of m = n / p points:
//
//     y[q + stride (p j + k)] = W_n^(jk) Σ_l x[q + stride (j + l m)] W_p^(lk)
//
// A vector holds two neighbouring q. The first pass has only one, and takes two j instead.
#include "fft_complex.h"

#include "buffers.h"
#include "pi.h"
#include "simd.h"

#include <stdlib.h>

#define PASS_INLINE static inline __attribute__((always_inline))

enum {
    MOST_PASSES = 16,
    LARGEST_RADIX = 5,
};

struct ComplexFft {
    size_t size;
    size_t radices[MOST_PASSES]; // after the first pass, whose radix is 2
    size_t radix_count;
    float* turns; // exp(2πik / size)
    float* scratch;
    Buffers buffers;
};

_Static_assert(COMPLEX_WIDTH == 2, "a vector must hold two complex numbers");

ComplexFft* complex_fft_new(size_t size) {
    ComplexFft* fft = calloc(1, sizeof *fft);
    if (fft == NULL) {
        return NULL;
    }
    fft->size = size;
    fft->turns = buffers_take(&fft->buffers, 2 * size);
    fft->scratch = buffers_take(&fft->buffers, 2 * size);
    if (fft->buffers.failed) {
        complex_fft_free(fft);
        return NULL;
    }
    for (size_t k = 0; k < size; ++k) {
        fft->turns[2 * k] = (float)cos(2.0 * KALM_PI * (double)k / (double)size);
        fft->turns[2 * k + 1] = (float)sin(2.0 * KALM_PI * (double)k / (double)size);
    }
    size_t rest = size / 2;
    for (size_t radix = LARGEST_RADIX; radix >= 2; --radix) {
        for (; rest % radix == 0; rest /= radix) {
            fft->radices[fft->radix_count++] = radix;
        }
    }
    return fft;
}

void complex_fft_free(ComplexFft* fft) {
    if (fft != NULL) {
        buffers_free(&fft->buffers);
        free(fft);
    }
}

// Multiplies by -i for the forward transform, and by i for the inverse.
PASS_INLINE VecComplex quarter_turn(VecComplex value, VecComplex signs) {
    return complex_swap_parts(value) * signs;
}

PASS_INLINE void first_pass(const ComplexFft* fft, VecComplex signs, const float* x, float* y) {
    for (size_t at = 0; at < fft->size; at += 2 * COMPLEX_WIDTH) {
        const VecComplex low = complex_load(x + at);
        const VecComplex high = complex_load(x + at + fft->size);
        const VecComplex turn = complex_load(fft->turns + at);
        const VecComplex sum = low + high;
        const VecComplex rest =
            (low - high) * (VecComplex){turn[0], turn[0], turn[2], turn[2]} +
            quarter_turn(low - high, signs) * (VecComplex){turn[1], turn[1], turn[3], turn[3]};
        complex_store(y + 2 * at, (VecComplex){sum[0], sum[1], rest[0], rest[1]});
        complex_store(y + 2 * at + 4, (VecComplex){sum[2], sum[3], rest[2], rest[3]});
    }
}

PASS_INLINE void butterfly_of_5(VecComplex signs, VecComplex* v) {
    const float cos1 = 0.30901699F;
    const float cos2 = -0.80901699F;
    const float sin1 = 0.95105652F;
    const float sin2 = 0.58778525F;
    const VecComplex sum1 = v[1] + v[4];
    const VecComplex sum2 = v[2] + v[3];
    const VecComplex turned1 = quarter_turn(v[1] - v[4], signs);
    const VecComplex turned2 = quarter_turn(v[2] - v[3], signs);
    const VecComplex even1 = v[0] + cos1 * sum1 + cos2 * sum2;
    const VecComplex even2 = v[0] + cos2 * sum1 + cos1 * sum2;
    const VecComplex odd1 = sin1 * turned1 + sin2 * turned2;
    const VecComplex odd2 = sin2 * turned1 - sin1 * turned2;
    v[0] += sum1 + sum2;
    v[1] = even1 + odd1;
    v[2] = even2 + odd2;
    v[3] = even2 - odd2;
    v[4] = even1 - odd1;
}

// The transform of `radix` points, in place.
PASS_INLINE void butterfly(size_t radix, VecComplex signs, VecComplex* v) {
    if (radix == 2) {
        const VecComplex difference = v[0] - v[1];
        v[0] += v[1];
        v[1] = difference;
    } else if (radix == 3) {
        const VecComplex even = v[0] - 0.5F * (v[1] + v[2]);
        const VecComplex odd = 0.86602540F * quarter_turn(v[1] - v[2], signs);
        v[0] += v[1] + v[2];
        v[1] = even + odd;
        v[2] = even - odd;
    } else if (radix == 4) {
        const VecComplex sums[] = {v[0] + v[2], v[1] + v[3]};
        const VecComplex even = v[0] - v[2];
        const VecComplex odd = quarter_turn(v[1] - v[3], signs);
        v[0] = sums[0] + sums[1];
        v[1] = even + odd;
        v[2] = sums[0] - sums[1];
        v[3] = even - odd;
    } else {
        butterfly_of_5(signs, v);
    }
}

PASS_INLINE void pass(const ComplexFft* fft, size_t radix, size_t stride, VecComplex signs,
                      const float* x, float* y) {
    const size_t part = fft->size / radix;
    for (size_t start = 0; start < part; start += stride) {
        for (size_t q = 0; q < stride; q += COMPLEX_WIDTH) {
            VecComplex v[LARGEST_RADIX];
            for (size_t l = 0; l < radix; ++l) {
                v[l] = complex_load(x + 2 * (q + start + l * part));
            }
            butterfly(radix, signs, v);
            complex_store(y + 2 * (q + radix * start), v[0]);
            for (size_t k = 1; k < radix; ++k) {
                const float* turn = fft->turns + 2 * k * start;
                complex_store(y + 2 * (q + radix * start + k * stride),
                              v[k] * turn[0] + quarter_turn(v[k], signs) * turn[1]);
            }
        }
    }
}

static void transform(const ComplexFft* fft, VecComplex signs, const float* input, float* output) {
    // The passes go back and forth between two arrays, and must end in the output.
    float* const arrays[] = {output, fft->scratch};
    first_pass(fft, signs, input, arrays[fft->radix_count % 2]);
    for (size_t i = 0, stride = 2; i < fft->radix_count; stride *= fft->radices[i++]) {
        const float* x = arrays[(fft->radix_count - i) % 2];
        float* y = arrays[(fft->radix_count - i - 1) % 2];
        // With a constant radix, the compiler unrolls the pass.
        switch (fft->radices[i]) {
        case 2:
            pass(fft, 2, stride, signs, x, y);
            break;
        case 3:
            pass(fft, 3, stride, signs, x, y);
            break;
        case 4:
            pass(fft, 4, stride, signs, x, y);
            break;
        default:
            pass(fft, LARGEST_RADIX, stride, signs, x, y);
        }
    }
}

void complex_fft_forward(const ComplexFft* fft, const float* input, float* output) {
    transform(fft, (VecComplex){1, -1, 1, -1}, input, output);
}

void complex_fft_inverse(const ComplexFft* fft, const float* input, float* output) {
    transform(fft, (VecComplex){-1, 1, -1, 1}, input, output);
}
