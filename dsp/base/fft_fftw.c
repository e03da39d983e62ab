#include "fft_complex.h"

#include "buffers.h"
#include "platform.h"

#include <fftw3.h>
#include <stdlib.h>

struct ComplexFft {
    fftwf_plan forward;
    fftwf_plan inverse;
};

// FFTW's planner is global, so this is too. Both are under the lock, and away from the audio
// thread.
static size_t planner_user_count; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static bool plan(ComplexFft* fft, int size, fftwf_complex* input, fftwf_complex* output) {
    // FFTW_ESTIMATE is quick, and picks the same plan every time.
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    platform_lock();
#ifndef KALM_PRIVATE_FFTW
    fftwf_make_planner_thread_safe();
#endif
    ++planner_user_count;
    fft->forward = fftwf_plan_dft_1d(size, input, output, FFTW_FORWARD, flags);
    fft->inverse = fftwf_plan_dft_1d(size, output, input, FFTW_BACKWARD, flags);
    platform_unlock();
    return fft->forward != NULL && fft->inverse != NULL;
}

ComplexFft* complex_fft_new(size_t size) {
    Buffers buffers = {0};
    float* input = buffers_take(&buffers, 2 * size);
    float* output = buffers_take(&buffers, 2 * size);
    ComplexFft* fft = buffers.failed ? NULL : calloc(1, sizeof *fft);
    if (fft != NULL && !plan(fft, (int)size, (fftwf_complex*)input, (fftwf_complex*)output)) {
        complex_fft_free(fft);
        fft = NULL;
    }
    buffers_free(&buffers);
    return fft;
}

void complex_fft_free(ComplexFft* fft) {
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

void complex_fft_forward(const ComplexFft* fft, const float* input, float* output) {
    fftwf_execute_dft(fft->forward, (fftwf_complex*)input, (fftwf_complex*)output);
}

void complex_fft_inverse(const ComplexFft* fft, const float* input, float* output) {
    fftwf_execute_dft(fft->inverse, (fftwf_complex*)input, (fftwf_complex*)output);
}
