// Classic's controls do what the header says, and move without a click.
#include "classic/controls.h"
#include "check.h"
#include "classic/method.h"
#include "harness.h"
#include "signals.h"

#include <math.h>
#include <string.h>

enum {
    RATE_HZ = 48000,
    COUNT = 38400,
    MOVE_AT = 16001, // inside the first vowel
};

static bool are_identical(const float* first, const float* second, size_t count) {
    return signal_snr_db(first, second, count) > 1000;
}

static float* run_with(KalmClassicControl control, float value, KalmMethod method,
                       const float* input) {
    KalmClassic* classic = harness_new(RATE_HZ, method);
    kalm_classic_set(classic, control, value);
    return harness_finish(classic, input, COUNT);
}

static void test_mix(const float* input) {
    KalmClassic* classic = harness_new(RATE_HZ, 0);
    const size_t latency = kalm_classic_latency_frames(classic);
    float* cleaned = harness_finish(classic, input, COUNT);
    float* untouched = run_with(KALM_CLASSIC_REDUCTION_DB, 0, 0, input);
    float* bypassed = run_with(KALM_CLASSIC_ENABLED, 0, 0, input);
    float* removed = run_with(KALM_CLASSIC_LISTEN, 1, 0, input);
    float* gentle = run_with(KALM_CLASSIC_REDUCTION_DB, 6, 0, input);
    CHECK(are_identical(input, untouched + latency, COUNT - latency));
    CHECK(are_identical(untouched, bypassed, COUNT));
    CHECK(harness_peak(removed, COUNT) > 0.01);
    for (size_t n = 0; n < COUNT; ++n) {
        CHECK_NEAR(cleaned[n] + removed[n], untouched[n], 1e-6);
        CHECK_NEAR(gentle[n], untouched[n] - removed[n] * (1 - pow(10, -0.3)) / 0.99, 1e-6);
    }
    free(cleaned);
    free(untouched);
    free(bypassed);
    free(removed);
    free(gentle);
}

// Each parameter changes the sound of its own methods, and of no other. Alpha needs the
// measurement difference.
static void test_parameters(KalmMethod method, const float* input) {
    enum {
        LENGTH = 3200
    };
    const Method* own = method_at(method);
    float* outputs[2];
    for (KalmClassicControl control = KALM_CLASSIC_RP_TUNING; (int)control < CLASSIC_CONTROL_COUNT;
         ++control) {
        for (size_t end = 0; end < 2; ++end) {
            KalmClassic* classic = harness_new(8000, method);
            kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_NOISE, 2);
            kalm_classic_set(classic, control, end ? INFINITY : -INFINITY);
            outputs[end] = harness_finish(classic, input, LENGTH);
        }
        const bool is_own =
            control >= own->first_control && control <= own->last_control &&
            !(own == &subband_iterative_method && control == KALM_CLASSIC_THESIS_PASSES);
        CHECK(are_identical(outputs[0], outputs[1], LENGTH) != is_own);
        free(outputs[0]);
        free(outputs[1]);
    }
}

static void test_ranges(void) {
    KalmClassic* classic = harness_new(8000, 99);
    CHECK(kalm_classic_get(classic, KALM_CLASSIC_METHOD) == KALM_METHOD_FIR);
    const float asked[] = {0, 1.4F, 1.6F, 2.9F, 3.1F, 5.9F, 6.1F, 100, NAN};
    const float taken[] = {1, 1, 2, 2, 4, 4, 8, 8, 8};
    for (size_t i = 0; i < sizeof asked / sizeof *asked; ++i) {
        kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_BANDS, asked[i]);
        CHECK(kalm_classic_get(classic, KALM_CLASSIC_SUBBAND_BANDS) == taken[i]);
    }
    kalm_classic_set(classic, (KalmClassicControl)CLASSIC_CONTROL_COUNT, 1);
    CHECK(kalm_classic_get(classic, (KalmClassicControl)CLASSIC_CONTROL_COUNT) == 0);
    kalm_classic_free(classic);
}

// The input has nothing above 4 kHz and the methods make nothing above 8 kHz, so the peak of a high
// difference is the largest jump. A step of 1 peaks at 12870 in the 17th.
static double jump_db(const float* signal, size_t count) {
    enum {
        ORDER = 17
    };
    double past[ORDER] = {0};
    double peak = 0;
    for (size_t n = 0; n < count; ++n) {
        double difference = signal[n];
        for (size_t i = 0; i < ORDER; ++i) {
            const double next = difference - past[i];
            past[i] = difference;
            difference = next;
        }
        peak = n >= ORDER ? fmax(peak, fabs(difference)) : 0;
    }
    return 20 * log10(peak / 12870 / harness_peak(signal, count));
}

// Moves a control in a vowel, cutting the stream into blocks of this size.
static float* move(KalmMethod method, KalmClassicControl control, float value, const float* input,
                   size_t block) {
    KalmClassic* classic = harness_new(RATE_HZ, method);
    float* output = signal_new(COUNT);
    for (size_t n = 0, count = 0; n < COUNT; n += count) {
        const size_t end = n < MOVE_AT ? MOVE_AT : COUNT;
        count = end - n < block ? end - n : block;
        if (n == MOVE_AT) {
            kalm_classic_set(classic, control, value);
        }
        kalm_classic_process(classic, input + n, output + n, count);
    }
    kalm_classic_free(classic);
    return output;
}

static void test_move(KalmMethod method, KalmClassicControl control, float value,
                      const float* input) {
    const size_t late = MOVE_AT + RATE_HZ / 4;
    float* moved = move(method, control, value, input, COUNT);
    float* in_blocks = move(method, control, value, input, 37);
    float* before = harness_finish(harness_new(RATE_HZ, method), input, COUNT);
    float* after = run_with(control, value, method, input);
    CHECK(are_identical(moved, in_blocks, COUNT));
    const double jump = jump_db(moved + MOVE_AT - 100, COUNT - MOVE_AT);
    const double to_new_db = signal_snr_db(moved + late, after + late, COUNT - late);
    const double to_old_db = signal_snr_db(moved + late, before + late, COUNT - late);
    printf("method %d, control %d to %g: jump %.0f dB; matches new to %.0f dB, old to %.0f dB\n",
           method, control, value, jump, to_new_db, to_old_db);
    CHECK_RANGE(jump, -INFINITY, -70);
    CHECK_RANGE(to_new_db, to_old_db, INFINITY);

    // A plain switch between the two is found.
    memcpy(before + MOVE_AT, after + MOVE_AT, (COUNT - MOVE_AT) * sizeof *before);
    CHECK_RANGE(jump_db(before + MOVE_AT - 100, COUNT - MOVE_AT), -70, INFINITY);
    free(moved);
    free(in_blocks);
    free(before);
    free(after);
}

int main(void) {
    Random random = {1};
    float* input = harness_vowels(RATE_HZ, COUNT);
    for (int i = 0; i < 200; ++i) {
        harness_add_tone(input, COUNT, (0.002 + 0.068 * random_uniform(&random)),
                         0.002 * random_normal(&random));
    }
    float* narrow = harness_vowels(8000, COUNT);
    signal_add_white_noise(narrow, COUNT, 0.01, &random);
    test_ranges();
    test_mix(input);
    for (KalmMethod method = 0; method <= KALM_METHOD_FIR; ++method) {
        test_parameters(method, narrow);
        test_move(method, KALM_CLASSIC_METHOD, (float)((method + 3) % 7), input);
    }
    test_move(0, KALM_CLASSIC_REDUCTION_DB, 0, input);
    test_move(0, KALM_CLASSIC_LISTEN, 1, input);
    test_move(0, KALM_CLASSIC_ENABLED, 0, input);
    test_move(KALM_METHOD_SUBBAND, KALM_CLASSIC_SUBBAND_BANDS, 1, input);
    free(input);
    free(narrow);
    return 0;
}
