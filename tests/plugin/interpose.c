#define _GNU_SOURCE // RTLD_NEXT

#include "interpose.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

// The C library's headers for these functions are left out, so that one shape fits all the locks.
#pragma GCC diagnostic ignored "-Wmissing-prototypes"
#pragma GCC visibility push(default)

void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* block, size_t size);
void* __libc_memalign(size_t alignment, size_t size);
void __libc_free(void* block);

Interposer interposer;

static bool may_allocate(void) {
    const long number = ++interposer.allocation_count;
    const bool allowed = number < interposer.first_failure || number > interposer.last_failure;
    interposer.live_block_count += allowed;
    return allowed;
}

void* malloc(size_t size) {
    return may_allocate() ? __libc_malloc(size) : NULL;
}

void* calloc(size_t count, size_t size) {
    return may_allocate() ? __libc_calloc(count, size) : NULL;
}

void* realloc(void* block, size_t size) {
    if (!may_allocate()) {
        return NULL;
    }
    interposer.live_block_count -= block != NULL;
    return __libc_realloc(block, size);
}

void* aligned_alloc(size_t alignment, size_t size) {
    return may_allocate() ? __libc_memalign(alignment, size) : NULL;
}

void* memalign(size_t alignment, size_t size) {
    if (interposer.spares_fftw) {
        interposer.live_block_count++;
        return __libc_memalign(alignment, size);
    }
    return aligned_alloc(alignment, size);
}

int posix_memalign(void** block, size_t alignment, size_t size) {
    *block = memalign(alignment, size);
    return *block ? 0 : ENOMEM;
}

void free(void* block) {
    interposer.free_count++;
    interposer.live_block_count -= block != NULL;
    __libc_free(block);
}

typedef int (*LockFunction)(void* lock);

static int take_lock(LockFunction* real, const char* name, void* lock) {
    if (!*real) {
        void* address = dlsym(RTLD_NEXT, name);
        memcpy(real, &address, sizeof address);
    }
    interposer.lock_count++;
    return (*real)(lock);
}

#define COUNTED_LOCK(name)                                                                         \
    int name(void* lock) {                                                                         \
        static LockFunction real;                                                                  \
        return take_lock(&real, #name, lock);                                                      \
    }

COUNTED_LOCK(pthread_mutex_lock)
COUNTED_LOCK(pthread_mutex_trylock)
COUNTED_LOCK(pthread_rwlock_rdlock)
COUNTED_LOCK(pthread_rwlock_wrlock)
COUNTED_LOCK(pthread_spin_lock)
COUNTED_LOCK(mtx_lock)
COUNTED_LOCK(sem_wait)
