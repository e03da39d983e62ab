#include "training.h"

#include <stdalign.h>

// Magnitudes are raised to this power, much as the ear does.
static const float compression = 0.3F;
// Some 63 dB below the mean of speech at a level of 1.
static const float faintest_power = 1e-4F;
// Losing speech counts this much more than leaving noise.
static const float lost_speech_extra = 0.5F;

static void make_hann(float window[JUDGED_FRAME]) {
    for (size_t i = 0; i < JUDGED_FRAME; ++i) {
        window[i] = 0.5F - 0.5F * cosf(6.2831853F / JUDGED_FRAME * (float)i);
    }
}

void spectra_forward(const Stft* bank, size_t window_count, const float* signal, float* spectra) {
    float hann[JUDGED_FRAME];
    alignas(64) float frame[JUDGED_FRAME];
    alignas(64) float spectrum[JUDGED_FRAME + 2];
    make_hann(hann);
    for (size_t window = 0; window < window_count; ++window, spectra += JUDGED_FRAME) {
        KERNEL(stft_window)(hann, signal + window * JUDGED_FRAME / 2, NULL, JUDGED_FRAME, frame);
        fft_forward(bank->fft, frame, spectrum);
        for (size_t k = 0; k < JUDGED_BIN_COUNT; ++k) {
            spectra[k] = spectrum[2 * k];
            spectra[JUDGED_BIN_COUNT + k] = spectrum[2 * k + 1];
        }
    }
}

void spectra_backward(const Stft* bank, size_t window_count, const float* spectra_slope,
                      float* signal_slope) {
    float hann[JUDGED_FRAME];
    alignas(64) float frame[JUDGED_FRAME];
    alignas(64) float spectrum[JUDGED_FRAME + 2];
    make_hann(hann);
    for (size_t window = 0; window < window_count; ++window, spectra_slope += JUDGED_FRAME) {
        // The inverse transform counts each bin twice, but for the first.
        for (size_t k = 0; k < JUDGED_BIN_COUNT; ++k) {
            spectrum[2 * k] = 0.5F * spectra_slope[k];
            spectrum[2 * k + 1] = 0.5F * spectra_slope[JUDGED_BIN_COUNT + k];
        }
        spectrum[0] *= 2.0F;
        spectrum[1] = spectrum[JUDGED_FRAME] = spectrum[JUDGED_FRAME + 1] = 0.0F;
        fft_inverse(bank->fft, spectrum, frame);
        float* sum = signal_slope + window * JUDGED_FRAME / 2;
        KERNEL(stft_window)(hann, frame, sum, JUDGED_FRAME, sum);
    }
}

typedef struct {
    Vec real;
    Vec imaginary;
    Vec power;     // with faintest_power
    Vec squeeze;   // the factor that compresses it
    Vec magnitude; // compressed
} Bin;

static inline Bin bin_at(const float* real_parts) {
    Bin bin = {.real = vec_load(real_parts), .imaginary = vec_load(real_parts + JUDGED_BIN_COUNT)};
    bin.power = bin.real * bin.real + bin.imaginary * bin.imaginary + faintest_power;
    bin.squeeze = vec_exp(0.5F * (compression - 1.0F) * vec_log(bin.power));
    bin.magnitude = bin.squeeze * vec_sqrt(bin.power);
    return bin;
}

void compare_forward(size_t window_count, const float* output, const float* target, float* power,
                     Comparison* comparisons) {
    for (size_t window = 0; window < window_count; ++window) {
        Vec magnitudes = vec_splat(0.0F);
        Vec complexes = magnitudes;
        Vec errors = magnitudes;
        Vec products = magnitudes;
        for (size_t k = 0; k < JUDGED_BIN_COUNT; k += VEC_WIDTH) {
            const Bin got = bin_at(output + window * JUDGED_FRAME + k);
            const Bin meant = bin_at(target + window * JUDGED_FRAME + k);
            const Vec lost = meant.magnitude - got.magnitude;
            const Vec x = got.squeeze * got.real - meant.squeeze * meant.real;
            const Vec y = got.squeeze * got.imaginary - meant.squeeze * meant.imaginary;
            const Vec u = got.real - meant.real;
            const Vec v = got.imaginary - meant.imaginary;
            magnitudes += lost * (lost + lost_speech_extra * vec_at_least(lost, 0.0F));
            complexes += x * x + y * y;
            errors += u * u + v * v;
            products += got.real * meant.real + got.imaginary * meant.imaginary;
            vec_store(power + window * JUDGED_BIN_COUNT + k, got.power);
        }
        comparisons[window] = (Comparison){vec_sum(magnitudes), vec_sum(complexes), vec_sum(errors),
                                           vec_sum(products)};
    }
}

void compare_backward(size_t window_count, const float* output, const float* target,
                      const float* power_slope, const Comparison* comparisons_slope,
                      float* output_slope) {
    for (size_t window = 0; window < window_count; ++window) {
        const Comparison slope = comparisons_slope[window];
        for (size_t k = 0; k < JUDGED_BIN_COUNT; k += VEC_WIDTH) {
            const size_t at = window * JUDGED_FRAME + k;
            const Bin got = bin_at(output + at);
            const Bin meant = bin_at(target + at);
            const Vec lost = meant.magnitude - got.magnitude;
            const Vec x = got.squeeze * got.real - meant.squeeze * meant.real;
            const Vec y = got.squeeze * got.imaginary - meant.squeeze * meant.imaginary;
            const Vec via_magnitude = -slope.magnitude_misfit * compression * got.magnitude *
                                      (lost + lost_speech_extra * vec_at_least(lost, 0.0F));
            const Vec direct = 2.0F * slope.complex_misfit * got.squeeze;
            const Vec via_squeeze =
                0.5F * (compression - 1.0F) * direct * (x * got.real + y * got.imaginary);
            const Vec via_power = vec_load(power_slope + window * JUDGED_BIN_COUNT + k) +
                                  (via_magnitude + via_squeeze) / got.power;
            const Vec own = 2.0F * (via_power + slope.error);
            const float other = slope.product - 2.0F * slope.error;
            vec_store(output_slope + at, own * got.real + other * meant.real + direct * x);
            vec_store(output_slope + at + JUDGED_BIN_COUNT,
                      own * got.imaginary + other * meant.imaginary + direct * y);
        }
    }
}
