// The processor's state, controls, readings and activation are used from another thread while audio
// runs.
#include "catalogue.h"
#include "check.h"
#include "processor.h"
#include "signals.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

enum {
    BLOCK_FRAMES = 64,
    ROUND_COUNT = 100,
};

typedef struct {
    Processor* processor;
    atomic_bool is_done;
} Shared;

static void run_block(Processor* processor, Random* random) {
    float samples[BLOCK_FRAMES] = {0};
    signal_add_white_noise(samples, BLOCK_FRAMES, 0.01, random);
    processor_run(processor, (const float*[]){samples}, (float*[]){samples}, BLOCK_FRAMES);
}

static void* run_audio(void* job) {
    Shared* shared = job;
    for (Random random = {2}; !shared->is_done; sched_yield()) {
        run_block(shared->processor, &random);
    }
    return NULL;
}

int main(void) {
    static ProcessorState states[2];
    static ProcessorState found;
    Shared shared = {processor_new(&mono_plugin), false};
    Processor* processor = shared.processor;
    CHECK(processor && processor_set_rate(processor, 8000.0) == KALM_OK);
    processor_set(processor, KALM_LEARN, 1.0F);
    Random random = {1};
    for (size_t i = 0; i < 50; i++) {
        run_block(processor, &random);
    }
    processor_set(processor, KALM_LEARN, 0.0F);
    processor_save(processor, &states[1]);
    CHECK(states[1].profile_size > 0);
    states[1].is_trigger_on = true;

    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run_audio, &shared) == 0);
    for (size_t round = 0; round < ROUND_COUNT; round++) {
        const ProcessorState* state = &states[round % 2];
        CHECK(processor_restore(processor, state) == KALM_OK);
        processor_set(processor, KALM_REDUCTION_DB, (float)(round % 40));
        CHECK(processor_activate(processor) == 256);
        Reading reading;
        do {
            sched_yield();
            processor_save(processor, &found);
            CHECK(found.profile_size == state->profile_size);
            CHECK(memcmp(found.profile, state->profile, found.profile_size) == 0);
        } while (!processor_take_reading(processor, &reading));
        CHECK(reading.rate_hz == 8000.0F);
    }
    shared.is_done = true;
    CHECK(pthread_join(thread, NULL) == 0);
    processor_free(processor);
    return 0;
}
