// Both filter banks reconstruct their input, and put each frequency in its own band.
#include "check.h"
#include "classic/constants.h"
#include "classic/filter_tree.h"
#include "classic/prototypes.h"
#include "signals.h"

#include <math.h>

enum {
    COUNT = 4096,
};

static double reconstruction_db(const float* prototype, size_t tap_count, size_t band_count) {
    Random random = {1};
    float* input = signal_new(COUNT);
    float* output = signal_new(COUNT);
    signal_add_white_noise(input, COUNT, 1, &random);
    FilterTree tree;
    filter_tree_start(&tree, kernel_level_best(), prototype, tap_count, band_count);
    for (size_t n = 0; n < COUNT; ++n) {
        filter_tree_push(&tree, input[n]);
        output[n] = filter_tree_pull(&tree);
    }
    const size_t delay = filter_tree_delay(tap_count, band_count);
    const double snr_db = signal_snr_db(input, output + delay, COUNT - delay);
    printf("%zu taps, %zu bands: reconstructed to %.1f dB\n", tap_count, band_count, snr_db);
    free(input);
    free(output);
    return snr_db;
}

static void test_band_order(const float* prototype, size_t tap_count, size_t band_count) {
    for (size_t band = 0; band < band_count; ++band) {
        FilterTree tree;
        filter_tree_start(&tree, kernel_level_best(), prototype, tap_count, band_count);
        const double radians = KALM_PI * ((double)band + 0.5) / (double)band_count;
        double energy = 0;
        for (size_t n = 0; n < COUNT; ++n) {
            if (filter_tree_push(&tree, (float)sin(radians * (double)n))) {
                energy += tree.bands[band] * tree.bands[band];
            }
            filter_tree_pull(&tree);
        }
        CHECK_RANGE(energy / (0.5 * COUNT), 0.5, 1.01);
    }
}

// The high-pass filter ignores polynomials of degree 12, and the energy lies near the middle,
// where a minimum-phase Daubechies filter has it near the start.
static void test_symlet(const float* taps) {
    const double middle = (SYMLET_TAPS - 1) / 2.0;
    for (int degree = 0; degree < SYMLET_MOMENTS; ++degree) {
        double moment = 0;
        double size = 0;
        for (int i = 0; i < SYMLET_TAPS; ++i) {
            const double term = (i % 2 ? -1.0 : 1.0) * taps[i] * pow(i - middle, degree);
            moment += term;
            size += fabs(term);
        }
        CHECK_NEAR(moment / size, 0, 1e-6);
    }
    double centre = 0;
    for (int i = 0; i < SYMLET_TAPS; ++i) {
        centre += (double)i * taps[i] * taps[i];
    }
    CHECK_NEAR(centre, middle, 1.5);
}

int main(void) {
    float qmf[QMF_TAPS];
    float symlet[SYMLET_TAPS];
    prototype_design_qmf(qmf);
    prototype_design_symlet(symlet);
    for (size_t band_count = 1; band_count <= 8; band_count *= 2) {
        CHECK(reconstruction_db(qmf, QMF_TAPS, band_count) > 50);
        test_band_order(qmf, QMF_TAPS, band_count);
    }
    CHECK(reconstruction_db(symlet, SYMLET_TAPS, TREE_MAX_BANDS) > 120);
    test_band_order(symlet, SYMLET_TAPS, TREE_MAX_BANDS);
    test_symlet(symlet);
    return 0;
}
