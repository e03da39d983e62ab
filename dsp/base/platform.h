// All that the library needs of an operating system beyond C11. None of it is real-time.
#ifndef KALM_PLATFORM_H
#define KALM_PLATFORM_H

#include <stddef.h>

// `bytes` is a multiple of the alignment, which is a power of two. NULL when out of memory.
void* platform_allocate_aligned(size_t alignment_bytes, size_t bytes);
void platform_free_aligned(void* block);

// The library's one lock, which needs no setting up.
void platform_lock(void);
void platform_unlock(void);

#endif
