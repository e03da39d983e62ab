#include "harness.h"

#include "check.h"
#include "classic/constants.h"
#include "signals.h"

#include <math.h>

KalmClassic* harness_new(double rate_hz, KalmMethod method) {
    KalmClassic* classic = NULL;
    CHECK(kalm_classic_new(rate_hz, &classic) == KALM_OK);
    kalm_classic_set(classic, KALM_CLASSIC_METHOD, (float)method);
    kalm_classic_set(classic, KALM_CLASSIC_REDUCTION_DB, 40);
    return classic;
}

float* harness_finish(KalmClassic* classic, const float* input, size_t count) {
    float* output = signal_new(count);
    kalm_classic_process(classic, input, output, count);
    kalm_classic_free(classic);
    return output;
}

void harness_add_tone(float* signal, size_t count, double cycles_per_frame, double amplitude) {
    const double radians = 2 * KALM_PI * cycles_per_frame;
    const double twice_cosine = 2 * cos(radians);
    double sample = 0;
    double previous = -amplitude * sin(radians);
    for (size_t n = 0; n < count; ++n) {
        signal[n] += (float)sample;
        const double next = twice_cosine * sample - previous;
        previous = sample;
        sample = next;
    }
}

float* harness_vowels(double rate_hz, size_t count) {
    float* signal = signal_new(count);
    for (int harmonic = 1; harmonic <= 25; ++harmonic) {
        const double hz = 133.0 * harmonic;
        const double formants = 1 / hypot(1, (hz - 500) / 90) + 0.3 / hypot(1, (hz - 1500) / 120);
        harness_add_tone(signal, count, hz / rate_hz, (harmonic % 3 ? 0.1 : -0.1) * formants);
    }
    for (size_t n = 0; n < count; ++n) {
        const double swell = fmax(-sin(2 * KALM_PI * (double)n / (0.4 * rate_hz)), 0);
        signal[n] *= (float)(swell * swell);
    }
    return signal;
}

double harness_peak(const float* signal, size_t count) {
    double peak = 0;
    for (size_t n = 0; n < count && !isnan(peak); ++n) {
        peak = fabsf(signal[n]) <= peak ? peak : fabsf(signal[n]);
    }
    return peak;
}
