// Daubechies' construction. With y = sin²(ω/2), the power response is cos²ᴺ(ω/2) · P(y), where
// P(y) = Σ C(N−1+k, k) yᵏ over k < N. Each conjugate pair of P's roots gives a pair of zeros,
// inside the unit circle or mirrored outside; the symlet is the choice nearest to linear phase.
#include "constants.h"
#include "prototypes.h"

#include <complex.h>
#include <math.h>
#include <stddef.h>

enum {
    DEGREE = SYMLET_MOMENTS - 1,
    PAIRS = DEGREE / 2, // an even degree leaves P no real root
    ROOT_STEPS = 100,
    PHASE_POINTS = 32,
};

static double complex daubechies_monic(double complex y) {
    double complex sum = 0;
    double coefficient = 1;
    for (int k = DEGREE; k >= 0; --k) {
        sum = sum * y + coefficient;
        coefficient *= (double)k / (DEGREE + k);
    }
    return sum;
}

// Weierstrass iteration on the roots above the real axis.
static void find_roots(double complex roots[PAIRS]) {
    for (int i = 0; i < PAIRS; ++i) {
        roots[i] = 0.3 * cexp(I * KALM_PI * (i + 0.5) / PAIRS);
    }
    for (int step = 0; step < ROOT_STEPS; ++step) {
        for (int i = 0; i < PAIRS; ++i) {
            double complex others = 1;
            for (int j = 0; j < PAIRS; ++j) {
                others *= (roots[i] - conj(roots[j])) * (j == i ? 1 : roots[i] - roots[j]);
            }
            roots[i] -= daubechies_monic(roots[i]) / others;
        }
    }
}

// Solves y = (2 − z − 1/z) / 4.
static double complex inner_zero(double complex y) {
    const double complex middle = 1 - 2 * y;
    const double complex zero = middle + csqrt(middle * middle - 1);
    return cabs(zero) < 1 ? zero : 1 / zero;
}

// Bit i set mirrors pair i, which negates its departure from linear phase.
static unsigned choose_mirrored(const double complex zeros[PAIRS]) {
    double bend[PHASE_POINTS][PAIRS];
    for (int point = 0; point < PHASE_POINTS; ++point) {
        const double complex delay = cexp(-I * KALM_PI * (point + 0.5) / PHASE_POINTS);
        for (int i = 0; i < PAIRS; ++i) {
            bend[point][i] = carg(1 - zeros[i] * delay) + carg(1 - conj(zeros[i]) * delay);
        }
    }
    unsigned best = 0;
    double least = INFINITY;
    // Mirroring every pair only reverses the filter, so the last stays inside.
    for (unsigned mirrored = 0; mirrored < 1U << (PAIRS - 1U); ++mirrored) {
        double cost = 0;
        for (int point = 0; point < PHASE_POINTS; ++point) {
            double phase = 0;
            for (unsigned i = 0; i < PAIRS; ++i) {
                phase += (mirrored >> i) & 1U ? -bend[point][i] : bend[point][i];
            }
            cost += phase * phase;
        }
        if (cost < least) {
            least = cost;
            best = mirrored;
        }
    }
    return best;
}

// Multiplies by 1 + first · z⁻¹ + second · z⁻².
static void multiply(double polynomial[SYMLET_TAPS], double first, double second) {
    for (size_t i = SYMLET_TAPS - 1; i > 0; --i) {
        polynomial[i] += first * polynomial[i - 1] + (i > 1 ? second * polynomial[i - 2] : 0);
    }
}

void prototype_design_symlet(float taps[SYMLET_TAPS]) {
    double complex zeros[PAIRS];
    find_roots(zeros);
    for (int i = 0; i < PAIRS; ++i) {
        zeros[i] = inner_zero(zeros[i]);
    }
    const unsigned mirrored = choose_mirrored(zeros);

    double polynomial[SYMLET_TAPS] = {1};
    for (unsigned i = 0; i < PAIRS; ++i) {
        const double complex zero = (mirrored >> i) & 1U ? 1 / zeros[i] : zeros[i];
        multiply(polynomial, -2 * creal(zero), creal(zero * conj(zero)));
    }
    for (int i = 0; i < SYMLET_MOMENTS; ++i) {
        multiply(polynomial, 1, 0);
    }
    double sum = 0;
    for (size_t i = 0; i < SYMLET_TAPS; ++i) {
        sum += polynomial[i];
    }
    for (size_t i = 0; i < SYMLET_TAPS; ++i) {
        taps[i] = (float)(polynomial[i] * sqrt(2) / sum);
    }
}
