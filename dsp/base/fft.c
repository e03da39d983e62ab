#include "fft.h"

#include "buffers.h"
#include "pi.h"
#include "platform.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

// FFTW's own real transforms do the mirror's work without AVX, and take half as long again.
struct Fft {
    KernelLevel level;
    FftMirror mirror;
    Buffers buffers;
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

static bool plan(Fft* fft, int half_size, fftwf_complex* samples, fftwf_complex* spectrum) {
    // FFTW_ESTIMATE is quick, and picks the same plan every time.
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    platform_lock();
#ifndef KALM_PRIVATE_FFTW
    fftwf_make_planner_thread_safe();
#endif
    ++planner_user_count;
    fft->forward = fftwf_plan_dft_1d(half_size, samples, spectrum, FFTW_FORWARD, flags);
    fft->inverse = fftwf_plan_dft_1d(half_size, spectrum, samples, FFTW_BACKWARD, flags);
    platform_unlock();
    return fft->forward != NULL && fft->inverse != NULL;
}

static bool design_mirror(FftMirror* mirror, size_t half_size, Buffers* buffers) {
    mirror->half_size = half_size;
    mirror->real = buffers_take(buffers, half_size + 2);
    mirror->imaginary = buffers_take(buffers, half_size + 2);
    for (size_t k = 0; !buffers->failed && 2 * k <= half_size; ++k) {
        const double radians = KALM_PI * (double)k / (double)half_size;
        mirror->real[2 * k] = mirror->real[2 * k + 1] = (float)(0.5 - 0.5 * sin(radians));
        mirror->imaginary[2 * k] = (float)(0.5 * cos(radians));
        mirror->imaginary[2 * k + 1] = -mirror->imaginary[2 * k];
    }
    return !buffers->failed;
}

Fft* fft_new(size_t size, KernelLevel level) {
    Buffers buffers = {0};
    float* samples = buffers_take(&buffers, size);
    float* spectrum = buffers_take(&buffers, size + 2);
    Fft* fft = buffers.failed ? NULL : calloc(1, sizeof *fft);
    if (fft != NULL) {
        fft->level = level;
        if (!plan(fft, (int)(size / 2), (fftwf_complex*)samples, (fftwf_complex*)spectrum) ||
            !design_mirror(&fft->mirror, size / 2, &fft->buffers)) {
            fft_free(fft);
            fft = NULL;
        }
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
    buffers_free(&fft->buffers);
    free(fft);
}

void fft_forward(const Fft* fft, const float* samples, float* spectrum) {
    fftwf_execute_dft(fft->forward, (fftwf_complex*)samples, (fftwf_complex*)spectrum);
    KERNEL_CALL(fft->level, fft_mix_to_real, fft->mirror, spectrum);
    // Bin 0 holds the sums of the even and of the odd samples.
    float* top = spectrum + 2 * fft->mirror.half_size;
    top[0] = spectrum[0] - spectrum[1];
    spectrum[0] += spectrum[1];
    spectrum[1] = top[1] = 0.0F;
}

void fft_inverse(const Fft* fft, float* spectrum, float* samples) {
    const float top = spectrum[2 * fft->mirror.half_size];
    spectrum[1] = spectrum[0] - top;
    spectrum[0] += top;
    KERNEL_CALL(fft->level, fft_mix_from_real, fft->mirror, spectrum);
    fftwf_execute_dft(fft->inverse, (fftwf_complex*)spectrum, (fftwf_complex*)samples);
}
