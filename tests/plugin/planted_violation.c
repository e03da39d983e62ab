// A stand-in for a plugin whose run() breaks the real-time rule that its frame count names.
#define _POSIX_C_SOURCE 200809L

#include "realtime_verdict.h"

#include <lv2/core/lv2.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static void run(LV2_Handle handle, uint32_t frame_count) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    (void)handle;
    if (frame_count == VERDICT_ALLOCATES) {
        void* volatile block = malloc(16);
        free(block);
    } else if (frame_count == VERDICT_LOCKS) {
        pthread_mutex_lock(&lock);
        pthread_mutex_unlock(&lock);
    } else if (frame_count == VERDICT_CALLS_THE_SYSTEM) {
        getppid();
    }
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptor = {.URI = "urn:kalm:test:planted", .run = run};
    return index == 0 ? &descriptor : NULL;
}
