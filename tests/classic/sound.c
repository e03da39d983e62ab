// What comes out of Classic: its delay, its gain in noise, and the band above the method's.
#include "check.h"
#include "classic/classic.h"
#include "harness.h"
#include "signals.h"

#include <math.h>

static double correlation(const float* first, const float* second, size_t count) {
    double sum = 0;
    for (size_t n = 0; n < count; ++n) {
        sum += (double)first[n] * second[n];
    }
    return sum;
}

// Clean vowels pass nearly unchanged, so they match the output best at the reported latency.
static void check_latency(KalmClassic* classic, double rate_hz) {
    const size_t count = (size_t)(0.5 * rate_hz);
    const size_t latency = kalm_classic_latency_frames(classic);
    CHECK_RANGE((double)latency / rate_hz, 0.06, 0.09);
    Random random = {1};
    float* input = harness_vowels(rate_hz, count);
    signal_add_white_noise(input, count, 1e-5, &random);
    float* output = harness_finish(classic, input, count);
    const size_t span = count - latency - 1;
    const double snr_db = signal_snr_db(input, output + latency, span);
    CHECK_RANGE(snr_db, 10, INFINITY);
    CHECK_RANGE(signal_snr_db(input, output + latency - 1, span), 0, snr_db);
    CHECK_RANGE(signal_snr_db(input, output + latency + 1, span), 0, snr_db);
    free(input);
    free(output);
}

static void test_latency(double rate_hz) {
    for (KalmMethod method = 0; method <= KALM_METHOD_FIR; ++method) {
        printf("latency of method %d at %g Hz\n", method, rate_hz);
        check_latency(harness_new(rate_hz, method), rate_hz);
    }
}

// These parameters change a method's own delay, which must never show.
static void test_latency_of_parameters(void) {
    for (int i = 0; i < 12; ++i) {
        KalmClassic* classic = harness_new(8000, KALM_METHOD_SUBBAND);
        kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_BANDS, (float)(1 << (i / 3)));
        kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_NOISE, (float)(i % 3));
        check_latency(classic, 8000);
    }
    for (int lag = 0; lag <= 60; lag += 20) {
        KalmClassic* classic = harness_new(8000, KALM_METHOD_SMOOTHER);
        kalm_classic_set(classic, KALM_CLASSIC_SMOOTHER_LAG_SAMPLES, (float)lag);
        check_latency(classic, 8000);
    }
}

// At 5 dB. The plain C kernels do the same as the vector ones.
static void test_white_noise(double rate_hz, KalmMethod method) {
    const size_t count = (size_t)(1.3 * rate_hz);
    Random random = {2};
    float* clean = harness_vowels(rate_hz, count);
    float* noisy = harness_vowels(rate_hz, count);
    signal_add_white_noise(noisy, count, pow(10, (signal_rms_db(clean, count) - 5) / 20), &random);
    KalmClassic* plain = NULL;
    CHECK(classic_new_at_level(rate_hz, KERNEL_LEVEL_C, &plain) == KALM_OK);
    kalm_classic_set(plain, KALM_CLASSIC_METHOD, (float)method);
    kalm_classic_set(plain, KALM_CLASSIC_REDUCTION_DB, 40);
    const size_t latency = kalm_classic_latency_frames(plain);
    float* reference = harness_finish(plain, noisy, count);
    float* output = harness_finish(harness_new(rate_hz, method), noisy, count);
    const double gain_db = signal_snr_db(clean, output + latency, count - latency) -
                           signal_snr_db(clean, noisy, count - latency);
    printf("method %d at %g Hz gains %.1f dB in white noise\n", method, rate_hz, gain_db);
    CHECK_RANGE(gain_db, 1, INFINITY);
    CHECK_RANGE(signal_snr_db(reference, output, count), 50, INFINITY);
    free(clean);
    free(noisy);
    free(reference);
    free(output);
}

// A tone at 12 kHz is far above every method's band. It passes with the vowels, and falls with the
// noise between them.
static void test_high_band(KalmMethod method) {
    enum {
        COUNT = 48000,
        SPAN = 1920,
        VOWEL = 32640,
        PAUSE = 23040
    };
    Random random = {3};
    float* input = harness_vowels(48000, COUNT);
    float* tone = signal_new(COUNT);
    signal_add_white_noise(input, COUNT, 0.002, &random);
    harness_add_tone(input, COUNT, 0.25, 0.01);
    harness_add_tone(tone, COUNT, 0.25, 0.01);
    KalmClassic* classic = harness_new(48000, method);
    const size_t latency = kalm_classic_latency_frames(classic);
    float* output = harness_finish(classic, input, COUNT);
    const double whole = correlation(tone, tone, SPAN);
    const double in_vowel = correlation(tone, output + latency + VOWEL, SPAN) / whole;
    const double in_pause = correlation(tone, output + latency + PAUSE, SPAN) / whole;
    printf("method %d keeps %.2f of the high band in a vowel, %.2f in a pause\n", method, in_vowel,
           in_pause);
    CHECK_RANGE(in_vowel, 0.85, 1.01);
    CHECK_RANGE(in_pause, 0, method == KALM_METHOD_FIR ? 0.85 : 0.5);
    free(input);
    free(tone);
    free(output);
}

int main(void) {
    const double rates_hz[] = {8000, 11025, 16000, 44100, 48000};
    for (size_t i = 0; i < sizeof rates_hz / sizeof *rates_hz; ++i) {
        test_latency(rates_hz[i]);
    }
    // At these rates one frame is less than the phase lag of the iterative filters.
    const double high_rates_hz[] = {88200, 96001, 192000};
    for (size_t i = 0; i < sizeof high_rates_hz / sizeof *high_rates_hz; ++i) {
        check_latency(harness_new(high_rates_hz[i], KALM_METHOD_SUBBAND), high_rates_hz[i]);
        check_latency(harness_new(high_rates_hz[i], KALM_METHOD_SUBBAND_ITERATIVE),
                      high_rates_hz[i]);
    }
    test_latency_of_parameters();
    for (KalmMethod method = 0; method <= KALM_METHOD_FIR; ++method) {
        test_white_noise(8000, method);
        test_white_noise(44100, method);
        test_high_band(method);
    }
    return 0;
}
