// The low-pass filters of the two filter banks, computed rather than tabulated.
// Each has unit energy, and so a gain of √2 at 0 Hz.
#ifndef KALM_CLASSIC_PROTOTYPES_H
#define KALM_CLASSIC_PROTOTYPES_H

enum {
    QMF_TAPS = 16,
    SYMLET_MOMENTS = 13,
    SYMLET_TAPS = 2 * SYMLET_MOMENTS,
};

// A linear-phase quadrature mirror filter, by Johnston's criterion.
void prototype_design_qmf(float taps[QMF_TAPS]);

// The least asymmetric orthogonal wavelet with 13 vanishing moments.
void prototype_design_symlet(float taps[SYMLET_TAPS]);

#endif
