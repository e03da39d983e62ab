// Windows aligns the stack to 16 bytes, and AVX2 code must not count on 32. So every estimator and
// method runs at both alignments, and must give the same sound. Denormals are checked on the way.
#include "check.h"
#include "kalm.h"
#include "signals.h"

#include <float.h>
#include <malloc.h>
#include <math.h>
#include <string.h>
#include <xmmintrin.h>

enum {
    FRAME_COUNT = 16000,
    ESTIMATOR_COUNT = KALM_ESTIMATOR_LOOK_AHEAD + 1,
    CASE_COUNT = ESTIMATOR_COUNT + KALM_METHOD_FIR + 1,
};

static void clean(int choice, float* samples) {
    if (choice < ESTIMATOR_COUNT) {
        Kalm* kalm = NULL;
        CHECK(kalm_new(16000.0, 2, &kalm) == KALM_OK);
        kalm_set(kalm, KALM_ESTIMATOR, (float)choice);
        float* channels[] = {samples, samples + FRAME_COUNT / 2};
        kalm_process(kalm, (const float* const*)channels, channels, FRAME_COUNT / 2);
        KalmSpectrum spectrum;
        kalm_spectrum(kalm, &spectrum);
        kalm_free(kalm);
    } else {
        KalmClassic* classic = NULL;
        CHECK(kalm_classic_new(16000.0, &classic) == KALM_OK);
        kalm_classic_set(classic, KALM_CLASSIC_METHOD, (float)(choice - ESTIMATOR_COUNT));
        kalm_classic_process(classic, samples, samples, FRAME_COUNT);
        kalm_classic_free(classic);
    }
}

// Returns bit 4 of the stack's address.
static __attribute__((noinline)) bool clean_below(size_t padding_bytes, int choice, double rms,
                                                  float* samples) {
    volatile char* padding = alloca(padding_bytes);
    padding[0] = 0;
    memset(samples, 0, FRAME_COUNT * sizeof *samples);
    signal_add_white_noise(samples, FRAME_COUNT, rms, &(Random){1});
    const unsigned mode = _mm_getcsr() & ~_MM_EXCEPT_MASK;
    clean(choice, samples);
    CHECK((_mm_getcsr() & ~_MM_EXCEPT_MASK) == mode);
    return ((uintptr_t)padding & 16U) != 0;
}

int main(void) {
    static float first[FRAME_COUNT];
    static float second[FRAME_COUNT];
    for (int choice = 0; choice < CASE_COUNT; choice++) {
        CHECK(clean_below(16, choice, 0.01, first) != clean_below(32, choice, 0.01, second));
        CHECK(signal_rms_db(first, FRAME_COUNT) > -120.0);
        for (size_t i = 0; i < FRAME_COUNT; i++) {
            CHECK(first[i] == second[i]);
        }
        clean_below(16, choice, FLT_MIN / 100.0, first);
        for (size_t i = 0; i < FRAME_COUNT; i++) {
            CHECK(fpclassify(first[i]) == FP_ZERO);
        }
    }
    return 0;
}
