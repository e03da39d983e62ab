// Every method stays finite and bounded on hard signals, at its defaults and at each end of its
// parameters. The methods are run bare, without the runner that limits and restarts them.
// Given a file of 16-bit speech at 16 kHz, it plays that for ten minutes instead.
#include "base/float_mode.h"
#include "check.h"
#include "classic/method.h"
#include "harness.h"
#include "signals.h"

#include <math.h>

enum {
    COUNT = 12000,
};

typedef enum {
    SILENCE,
    DC,
    TONE,
    CLIPPED_VOWELS,
    LOUD_THEN_FAINT,
    SIGNAL_COUNT,
} Signal;

static const double most_peak_ratio = 3;

static float* new_signal(Signal kind) {
    Random random = {1};
    float* signal = kind == CLIPPED_VOWELS ? harness_vowels(8000, COUNT) : signal_new(COUNT);
    if (kind == TONE || kind == LOUD_THEN_FAINT) {
        harness_add_tone(signal, COUNT, 0.055, 1);
    }
    for (size_t n = 0; n < COUNT; ++n) {
        if (kind == DC) {
            signal[n] = 1;
        } else if (kind == CLIPPED_VOWELS) {
            signal[n] = fminf(fmaxf(100 * signal[n], -1), 1);
        } else if (kind == LOUD_THEN_FAINT) {
            signal[n] = n / 3000 % 2 ? 1e6F * signal[n] : (float)(1e-8 * random_normal(&random));
        }
    }
    return signal;
}

// Plays the signal round and round. Returns the level of the last round, in dB.
static double play(const Method* method, const ClassicControls* controls, const float* signal,
                   size_t count, size_t round_count) {
    static MethodContext context;
    CHECK(method_context_init(&context, kernel_level_best()));
    void* state = malloc(method->state_bytes);
    CHECK(state != NULL);
    memset(state, 0xFF, method->state_bytes);
    method->start(state, &context, controls, method->paper_rate_hz);
    float* output = signal_new(count);
    const double bound = most_peak_ratio * harness_peak(signal, count);
    for (size_t round = 0; round < round_count; ++round) {
        for (size_t n = 0; n < count; ++n) {
            noise_model_push(&context.noise, signal[n]);
            const bool has_begun = round > 0 || n >= method->noise_lead;
            output[n] = method->step(
                state, has_begun ? signal[(n + count - method->noise_lead) % count] : 0);
        }
        CHECK_RANGE(harness_peak(output, count), 0, bound);
    }
    const double level_db = signal_rms_db(output, count);
    free(output);
    free(state);
    noise_model_release(&context.noise);
    return level_db;
}

static void test_hard_signal(const Method* method, const float* signal) {
    const ClassicControls defaults = classic_controls_default();
    play(method, &defaults, signal, COUNT, 4);
    ClassicControls highest = defaults;
    for (KalmClassicControl control = method->first_control; control <= method->last_control;
         ++control) {
        printf("  control %d\n", control);
        ClassicControls lowest = defaults;
        classic_controls_set(&lowest, control, -INFINITY);
        play(method, &lowest, signal, COUNT, 1);
        classic_controls_set(&highest, control, INFINITY);
        play(method, &highest, signal, COUNT, 1);
    }
}

// Coloured-noise models that were learned on one tone, and then meet another, through the public
// interface. Bare, the estimates of speech and noise can grow far beyond their sum.
static void test_alike_models(KalmMethod method) {
    KalmClassic* classic = harness_new(8000, method);
    kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_NOISE, KALM_SUBBAND_NOISE_STATE_AUGMENTATION);
    Random random = {1};
    for (int trial = 0; trial < 40; ++trial) {
        kalm_classic_reset(classic);
        kalm_classic_set(classic, KALM_CLASSIC_SUBBAND_ORDER, (float)(1 + trial % 4));
        kalm_classic_set(classic, KALM_CLASSIC_SMOOTHER_NOISE_ORDER, (float)(1 + trial % 4));
        float* signal = signal_new(COUNT);
        for (size_t start = 0; start < COUNT; start += COUNT / 4) {
            harness_add_tone(signal + start, COUNT / 4, 0.5 * pow(random_uniform(&random), 4),
                             pow(10, -3 * random_uniform(&random)));
        }
        const double peak = harness_peak(signal, COUNT);
        kalm_classic_process(classic, signal, signal, COUNT);
        CHECK_RANGE(harness_peak(signal, COUNT), 0, 1.51 * peak);
        free(signal);
    }
    kalm_classic_free(classic);
}

// The last round is as loud as the second, so nothing has drifted or faded either.
static int test_ten_minutes(const char* path) {
    static int16_t recording[10 * 16000];
    FILE* file = fopen(path, "rb");
    if (file == NULL) {
        printf("%s is not installed\n", path);
        return TEST_SKIPPED;
    }
    const size_t length = fread(recording, sizeof *recording, sizeof recording / 2, file);
    fclose(file);
    CHECK(length > 16000);
    const ClassicControls defaults = classic_controls_default();
    for (KalmMethod id = 0; id <= KALM_METHOD_FIR; ++id) {
        const Method* method = method_at(id);
        const size_t spacing = 16000 / method->paper_rate_hz;
        const size_t count = length / spacing;
        Random random = {1};
        float* speech = signal_new(count);
        for (size_t n = 0; n < count * spacing; ++n) {
            speech[n / spacing] += (float)recording[n] / (32768.0F * (float)spacing);
        }
        const double speech_db = signal_rms_db(speech, count);
        signal_add_white_noise(speech, count, pow(10, (speech_db - 10) / 20), &random);
        const double last_db = play(method, &defaults, speech, count, 600 * 16000 / length + 1);
        CHECK_NEAR(last_db, play(method, &defaults, speech, count, 2), 0.5);
        CHECK_NEAR(last_db, speech_db, 3);
        free(speech);
    }
    return 0;
}

int main(int argc, char** argv) {
    float_mode_enter();
    if (argc > 1) {
        return test_ten_minutes(argv[1]);
    }
    test_alike_models(KALM_METHOD_SUBBAND);
    test_alike_models(KALM_METHOD_SMOOTHER);
    for (Signal kind = 0; kind < SIGNAL_COUNT; ++kind) {
        float* signal = new_signal(kind);
        for (KalmMethod method = 0; method <= KALM_METHOD_FIR; ++method) {
            printf("signal %d, method %d\n", kind, method);
            test_hard_signal(method_at(method), signal);
        }
        free(signal);
    }
    return 0;
}
