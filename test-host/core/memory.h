// Sizes, and allocation that cannot fail.
#ifndef KALM_HOST_MEMORY_H
#define KALM_HOST_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t smaller(size_t first, size_t second) {
    return first < second ? first : second;
}

// These end the program when memory runs out. allocate returns zeroed memory.
__attribute__((returns_nonnull)) void* require_memory(void* memory);
__attribute__((returns_nonnull)) void* allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void* reallocate(void* memory, size_t count, size_t size);
__attribute__((returns_nonnull, format(printf, 1, 2))) char* text_new(const char* format, ...);

#endif
