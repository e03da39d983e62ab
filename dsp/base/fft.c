#include "fft.h"

#include "buffers.h"
#include "platform.h"

#include <fftw3.h>
#include <stdlib.h>

struct Fft {
    fftwf_plan forward;
    fftwf_plan inverse;
};

// FFTW's planner is global, so this is too. Both are under the lock, and away from the audio
// thread.
static size_t planner_user_count; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

size_t fft_good_size(size_t count) {
    const size_t step = 8;
    for (size_t size = (count + step - 1) / step * step;; size += step) {
        size_t rest = size;
        for (size_t factor = 2; factor <= 5; ++factor) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return size;
        }
    }
}

static bool plan(Fft* fft, int size, float* samples, fftwf_complex* spectrum) {
    // FFTW_ESTIMATE is quick, and picks the same plan every time.
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    platform_lock();
#ifndef KALM_PRIVATE_FFTW
    fftwf_make_planner_thread_safe();
#endif
    ++planner_user_count;
    fft->forward = fftwf_plan_dft_r2c_1d(size, samples, spectrum, flags);
    fft->inverse = fftwf_plan_dft_c2r_1d(size, spectrum, samples, flags);
    platform_unlock();
    return fft->forward != NULL && fft->inverse != NULL;
}

Fft* fft_new(size_t size) {
    Buffers buffers = {0};
    float* samples = buffers_take(&buffers, size);
    float* spectrum = buffers_take(&buffers, size + 2);
    Fft* fft = buffers.failed ? NULL : calloc(1, sizeof *fft);
    if (fft != NULL && !plan(fft, (int)size, samples, (fftwf_complex*)spectrum)) {
        fft_free(fft);
        fft = NULL;
    }
    buffers_free(&buffers);
    return fft;
}

void fft_free(Fft* fft) {
    if (fft == NULL) {
        return;
    }
    platform_lock();
    fftwf_destroy_plan(fft->forward);
    fftwf_destroy_plan(fft->inverse);
    if (--planner_user_count == 0) {
#ifdef KALM_PRIVATE_FFTW
        // Otherwise the planner would leak each time that a host unloads us.
        fftwf_cleanup();
#endif
    }
    platform_unlock();
    free(fft);
}

void fft_forward(const Fft* fft, const float* samples, float* spectrum) {
    fftwf_execute_dft_r2c(fft->forward, (float*)samples, (fftwf_complex*)spectrum);
}

void fft_inverse(const Fft* fft, float* spectrum, float* samples) {
    fftwf_execute_dft_c2r(fft->inverse, (fftwf_complex*)spectrum, samples);
}
