// Instances come and go on several threads while the host plans with the system's FFTW, and state
// is saved beside a running instance.
#include "check.h"
#include "expect.h"
#include "host.h"

#include <fftw3.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

enum {
    THREAD_COUNT = 4,
    ROUND_COUNT = 4,
    STATES_TO_SEE = 20,
};

typedef struct {
    pthread_t thread;
    Variant variant;
    Format format;
    Clip input;
    Clip output;
    Clip wanted;
    bool matched;
} Worker;

static atomic_uint working_count;

static void* come_and_go(void* argument) {
    Worker* worker = argument;
    worker->matched = true;
    for (unsigned round = 0; round < ROUND_COUNT; round++) {
        Host* host = host_open_as(worker->variant, worker->format, worker->input.rate_hz);
        host_run(host, worker->input, worker->output);
        host_close(host);
        worker->matched &= clip_identical(worker->output, worker->wanted);
    }
    atomic_fetch_sub(&working_count, 1);
    return NULL;
}

// As another plugin would, without any lock. The transform of a constant is its sum.
static bool system_fftw_works(int size) {
    float samples[2048];
    fftwf_complex bins[1025];
    fftwf_plan plan = fftwf_plan_dft_r2c_1d(size, samples, bins, FFTW_ESTIMATE);
    for (int i = 0; i < size; i++) {
        samples[i] = 1.0F;
    }
    fftwf_execute(plan);
    fftwf_destroy_plan(plan);
    return fabsf(bins[0][0] - (float)size) < 0.01F;
}

static void test_instantiation(Variant variant) {
    const double rates_hz[THREAD_COUNT] = {16000.0, 44100.0, 16000.0, 48000.0};
    Worker workers[THREAD_COUNT];
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        const Clip input = clip_spread(clip_white_noise(rates_hz[i], 0.08, -30.0, i),
                                       variant.plugin->channel_count);
        Host* host = host_open(variant, input.rate_hz);
        workers[i] = (Worker){.variant = variant,
                              .format = i == 0 ? FORMAT_LADSPA : FORMAT_LV2,
                              .input = input,
                              .output = clip_like(input),
                              .wanted = host_process(host, input)};
        host_close(host);
    }
    atomic_store(&working_count, THREAD_COUNT);
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        CHECK(pthread_create(&workers[i].thread, NULL, come_and_go, &workers[i]) == 0);
    }
    for (int round = 0; round == 0 || atomic_load(&working_count) > 0; round++) {
        CHECK(system_fftw_works(512 + 32 * (round % 48)));
    }
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        CHECK(pthread_join(workers[i].thread, NULL) == 0);
        expect_true("a thread's output is that of an instance on its own", workers[i].matched);
    }
}

typedef struct {
    Host* host;
    Clip noise;
    Clip output;
    atomic_bool should_stop;
} Learner;

static void* learn_and_clear(void* argument) {
    Learner* learner = argument;
    for (unsigned block = 0; !atomic_load(&learner->should_stop); block++) {
        *host_port(learner->host, "learn") = block % 16 < 14 ? 1.0F : 0.0F;
        *host_port(learner->host, "clear_profile") = block % 16 == 15 ? 1.0F : 0.0F;
        host_run(learner->host, learner->noise, learner->output);
    }
    return NULL;
}

static void test_saving_beside_run(void) {
    static State states[2];
    const Variant variant = bundle_variant("mono", 0.0F);
    const Clip noise = clip_white_noise(16000.0, 0.021, -30.0, 1);
    Learner learner = {host_open(variant, noise.rate_hz), noise, clip_like(noise), false};
    Host* reader = host_open(variant, noise.rate_hz);
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, learn_and_clear, &learner) == 0);
    bool all_open = true;
    for (unsigned seen = 0; seen < STATES_TO_SEE;) {
        State* state = &states[seen % 2];
        host_save(learner.host, state);
        all_open &= host_restore(reader, state) == LV2_STATE_SUCCESS;
        seen += !state_identical(&states[0], &states[1]);
    }
    atomic_store(&learner.should_stop, true);
    CHECK(pthread_join(thread, NULL) == 0);
    expect_case("saving beside run()");
    expect_true("every state opens", all_open);
    host_close(reader);
    host_close(learner.host);
}

int main(void) {
    for_each_variant(NULL, test_instantiation);
    test_saving_beside_run();
    return expect_status();
}
