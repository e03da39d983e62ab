// Each level of kernels that this CPU runs against the plain C ones: singly, then end to end.
#include "base/array.h"
#include "fixtures.h"
#include "internal.h"
#include "output/mixing.h"
#include "stream/stream.h"

#include <string.h>

// A trial draws the same inputs at each level, and returns `count` results.
typedef struct {
    KernelLevel level;
    size_t count;
    Random random;
    Buffers buffers;
} KernelTrial;

static float* draw(KernelTrial* trial, size_t count, double low, double high) {
    return take_uniform(&trial->buffers, count, low, high, &trial->random);
}

static float* samples(KernelTrial* trial) {
    return draw(trial, trial->count, -1.0, 1.0);
}

static float* sums(KernelTrial* trial) {
    const float* values = draw(trial, trial->count, 0.0, 1.0);
    float* results = samples(trial);
    for (size_t i = 0; i < trial->count; ++i) {
        results[i] = KERNEL_CALL(trial->level, array_sum, values, i);
    }
    return results;
}

static float* dots(KernelTrial* trial) {
    const float* left = draw(trial, trial->count, 0.0, 1.0);
    const float* right = draw(trial, trial->count, 0.0, 1.0);
    float* results = samples(trial);
    for (size_t i = 0; i < trial->count; ++i) {
        results[i] = KERNEL_CALL(trial->level, array_dot, left, right, i);
    }
    return results;
}

static float* combined_rows(KernelTrial* trial) {
    const float* matrix = draw(trial, 5 * trial->count, -1.0, 1.0);
    const float* weights = samples(trial);
    float* sum = samples(trial);
    KERNEL_CALL(trial->level, array_combine_rows, matrix, weights, 5, trial->count, sum);
    return sum;
}

static float* stereo_power(KernelTrial* trial) {
    float* left = draw(trial, 2 * trial->count + BUFFER_SLACK, -1.0, 1.0);
    float* right = draw(trial, 2 * trial->count + BUFFER_SLACK, -1.0, 1.0);
    float* power = samples(trial);
    KERNEL_CALL(trial->level, stft_power, (float*[]){left, right}, 2, trial->count, power);
    return power;
}

static float* scaled_spectrum(KernelTrial* trial) {
    float* spectrum = draw(trial, 2 * trial->count + BUFFER_SLACK, -1.0, 1.0);
    KERNEL_CALL(trial->level, stft_scale, spectrum, samples(trial), trial->count);
    return spectrum + trial->count;
}

static float* windowed(KernelTrial* trial) {
    const float* window = samples(trial);
    const float* source = samples(trial);
    float* sum = draw(trial, trial->count + 9, -1.0, 1.0);
    KERNEL_CALL(trial->level, stft_window, window, source, sum + 9, trial->count, sum);
    return sum;
}

static float* admitted(KernelTrial* trial) {
    float* input = samples(trial);
    input[1] = NAN;
    input[2] = -INFINITY;
    input[trial->count - 1] = 1e30F;
    float* output = samples(trial);
    KERNEL_CALL(trial->level, stream_admit, input, trial->count, output);
    return output;
}

static float* mixed(KernelTrial* trial) {
    const float* input = samples(trial);
    const float* noise = samples(trial);
    float* output = samples(trial);
    KERNEL_CALL(trial->level, mixing_weigh, input, 0.7F, noise, -0.9F, trial->count, output);
    return output;
}

static float* ripple(KernelTrial* trial) {
    const float* power = draw(trial, trial->count, 0.0, 100.0);
    float* result = samples(trial);
    KERNEL_CALL(trial->level, harmonics_ripple, power, trial->count, result);
    return result;
}

static void check_alike(const char* name, const float* plain, const float* vector, size_t count,
                        double least_snr_db) {
    check_range(signal_rms_db(plain, count), -200.0, 200.0, name, __FILE__, __LINE__);
    check_range(signal_snr_db(plain, vector, count), least_snr_db, INFINITY, name, __FILE__,
                __LINE__);
}

static void test_kernel(KernelLevel level, const char* name, float* (*run)(KernelTrial* trial)) {
    // Every remainder of the widest unrolled loop.
    for (size_t count = 32; count < 48; ++count) {
        KernelTrial plain = {KERNEL_LEVEL_C, count, {count}, {0}};
        KernelTrial vector = {level, count, {count}, {0}};
        check_alike(name, run(&plain), run(&vector), count, 110.0);
        buffers_free(&plain.buffers);
        buffers_free(&vector.buffers);
    }
}

#define TEST_KERNEL(run) test_kernel(level, #run, run)
#define CHECK_PART(field, count) check_alike(#field, pair[0].field, pair[1].field, count, 60.0)
#define CHECK_STAGE(field) CHECK_PART(field, bin_count)

// The kernels that keep state, by what each writes in every frame.
static void test_stages(KernelLevel level, double rate_hz, KalmEstimator estimator) {
    Stft stft;
    CHECK(stft_init(&stft, rate_hz, KERNEL_LEVEL_C));
    const size_t bin_count = stft.bin_count;
    Suppressor pair[2];
    for (size_t i = 0; i < 2; ++i) {
        const KalmOptions options = {.level = i == 0 ? KERNEL_LEVEL_C : level};
        CHECK(suppressor_init(&pair[i], &stft, &options));
        suppressor_reset(&pair[i]);
    }
    const Settings settings = {.tuning_depth = 1.0F, .estimator = estimator};
    float* spectrum = take(&stft.buffers, stft_spectrum_length(&stft));
    Random random = {1};
    for (size_t frame = 0; frame < 50; ++frame) {
        for (size_t i = 0; i < 2 * bin_count; ++i) {
            spectrum[i] = (float)(2e-5 * random_normal(&random));
        }
        for (size_t k = 5; frame >= 30 && k < 100; k += 5) {
            spectrum[2 * k] += 3e-4F;
        }
        suppressor_update(&pair[0], &settings, &(Frame){&spectrum, 1, 1.0F, 0.0F});
        suppressor_update(&pair[1], &settings, &(Frame){&spectrum, 1, 1.0F, 0.0F});
        CHECK_STAGE(analyser.tracker.noise);
        CHECK_STAGE(analyser.whitened);
        CHECK_STAGE(analyser.envelope.power);
        if (estimator != KALM_ESTIMATOR_STATISTICAL) {
            const LearnedFrame* plain = &pair[0].learned->frames[pair[0].learned->newest];
            const LearnedFrame* vector = &pair[1].learned->frames[pair[1].learned->newest];
            check_alike("features", (const float*)&plain->features, (const float*)&vector->features,
                        (size_t)CELL_FEATURE_COUNT * CELL_COUNT, 60.0);
            check_alike("hidden", (const float*)&plain->hidden, (const float*)&vector->hidden,
                        (size_t)BAND_COUNT * BAND_WIDTH, 60.0);
        }
        CHECK_STAGE(model.transition);
        CHECK_STAGE(model.driving);
        CHECK_STAGE(model.noise);
        CHECK_STAGE(state.error_variance);
        CHECK_STAGE(removal);
    }
    suppressor_release(&pair[0]);
    suppressor_release(&pair[1]);
    stft_release(&stft);
}

// Returns what is removed from one second.
static float* removed(KernelLevel level, size_t rate_hz, KalmEstimator estimator,
                      bool low_latency) {
    Kalm* kalm = NULL;
    CHECK(kalm_new_with_options((double)rate_hz, 1, &(KalmOptions){.level = level}, &kalm) ==
          KALM_OK);
    kalm_set(kalm, KALM_ESTIMATOR, (float)estimator);
    kalm_set(kalm, KALM_LOW_LATENCY, low_latency ? 1.0F : 0.0F);
    kalm_set(kalm, KALM_LISTEN, 1.0F);
    Random random = {1};
    float* signal = noise_then_vowel(rate_hz, (double)rate_hz, &random);
    process_mono(kalm, signal, rate_hz);
    kalm_free(kalm);
    return signal;
}

static void test_end_to_end(KernelLevel level, size_t rate_hz, KalmEstimator estimator,
                            bool low_latency) {
    float* plain = removed(KERNEL_LEVEL_C, rate_hz, estimator, low_latency);
    float* vector = removed(level, rate_hz, estimator, low_latency);
    printf("%zu Hz, estimator %d: alike to %.0f dB\n", rate_hz, (int)estimator,
           signal_snr_db(plain, vector, rate_hz));
    check_alike("the removed signal", plain, vector, rate_hz, 70.0);
    free(plain);
    free(vector);
}

static void test_level(KernelLevel level) {
    printf("%s against C\n", kernel_level_name(level));
    TEST_KERNEL(sums);
    TEST_KERNEL(dots);
    TEST_KERNEL(combined_rows);
    TEST_KERNEL(stereo_power);
    TEST_KERNEL(scaled_spectrum);
    TEST_KERNEL(windowed);
    TEST_KERNEL(admitted);
    TEST_KERNEL(mixed);
    TEST_KERNEL(ripple);
    for (KalmEstimator estimator = 0; estimator <= KALM_ESTIMATOR_LOOK_AHEAD; ++estimator) {
        test_stages(level, 8000.0, estimator);
        test_stages(level, 22050.0, estimator);
        test_end_to_end(level, 11025, estimator, true);
        test_end_to_end(level, 44100, estimator, false);
    }
}

int main(void) {
    CHECK(kernel_level_available(kernel_level_best()));
    for (KernelLevel level = KERNEL_LEVEL_C + 1; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            test_level(level);
        }
    }
    return 0;
}
