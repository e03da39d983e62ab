// The resonators agree with plain sines, at every kernel level and at the ends of the range.
#include "harness.h"

#include <math.h>

enum {
    HARMONIC_COUNT = 2 * OSCILLATOR_GROUP,
};

static double radians_at(const Oscillator* oscillator, size_t harmonic, size_t i, size_t length) {
    const double from_middle = (double)i - 0.5 * (double)(length - 1);
    return TONES_TURN_RADIANS * oscillator->numbers[harmonic] *
           (oscillator->phase_turns + oscillator->turns_per_sample * from_middle);
}

static void check_both_ways(KernelLevel level, double turns_per_sample, size_t length) {
    Random random = {1};
    float numbers[HARMONIC_COUNT];
    Amplitudes amplitudes = {0};
    for (size_t k = 0; k < HARMONIC_COUNT; ++k) {
        numbers[k] = (float)(k + 1);
        amplitudes.re[k] = (float)random_normal(&random);
        amplitudes.im[k] = (float)random_normal(&random);
    }
    const Oscillator oscillator = {numbers, HARMONIC_COUNT, (float)turns_per_sample, 0.37F};
    float* expected = signal_new(length);
    for (size_t i = 0; i < length; ++i) {
        for (size_t k = 0; k < HARMONIC_COUNT; ++k) {
            const double angle = radians_at(&oscillator, k, i, length);
            expected[i] += (float)(amplitudes.re[k] * cos(angle) - amplitudes.im[k] * sin(angle));
        }
    }
    float* played = signal_new(oscillator_scratch_length(length));
    KERNEL_CALL(level, oscillator_play, &oscillator, &amplitudes, length, played);
    CHECK_RANGE(signal_snr_db(expected, played, length), 55.0, INFINITY);

    const size_t whole = length / OSCILLATOR_ROUND * OSCILLATOR_ROUND;
    Amplitudes sums;
    KERNEL_CALL(level, oscillator_measure, &oscillator, expected, whole, &sums);
    for (size_t k = 0; k < HARMONIC_COUNT; ++k) {
        double re = 0.0;
        double im = 0.0;
        for (size_t i = 0; i < whole; ++i) {
            re += expected[i] * cos(radians_at(&oscillator, k, i, whole));
            im -= expected[i] * sin(radians_at(&oscillator, k, i, whole));
        }
        CHECK_NEAR(hypot(sums.re[k] - re, sums.im[k] - im) / (double)whole, 0.0, 0.003);
    }
    free(played);
    free(expected);
}

int main(void) {
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            check_both_ways(level, 40.0 / 192000.0, 1536);
            check_both_ways(level, 1000.0 / 48000.0,
                            384); // a stride of half a turn, and of a whole
            check_both_ways(level, 240.0 / 8000.0, 64);
            check_both_ways(level, 60.0 / 9250.0, 74);
        }
    }
    return 0;
}
