#include "platform.h"

#ifdef _WIN32
#include <malloc.h>
#include <windows.h>

static SRWLOCK lock = SRWLOCK_INIT;

void* platform_allocate_aligned(size_t alignment_bytes, size_t bytes) {
    return _aligned_malloc(bytes, alignment_bytes);
}

void platform_free_aligned(void* block) {
    _aligned_free(block);
}

void platform_lock(void) {
    AcquireSRWLockExclusive(&lock);
}

void platform_unlock(void) {
    ReleaseSRWLockExclusive(&lock);
}

#else
#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void* platform_allocate_aligned(size_t alignment_bytes, size_t bytes) {
    return aligned_alloc(alignment_bytes, bytes);
}

void platform_free_aligned(void* block) {
    free(block);
}

void platform_lock(void) {
    pthread_mutex_lock(&lock);
}

void platform_unlock(void) {
    pthread_mutex_unlock(&lock);
}
#endif
