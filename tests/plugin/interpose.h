// Stands in for the C library's allocator and locks, for the whole process. Needs glibc, and no
// sanitizer. For one thread.
#ifndef KALM_TEST_INTERPOSE_H
#define KALM_TEST_INTERPOSE_H

#include <stdbool.h>

typedef struct {
    long allocation_count;
    long free_count;
    long live_block_count;
    long lock_count;
    // The allocations that fail, numbered as in allocation_count. None while both are 0.
    long first_failure;
    long last_failure;
    // Leaves memalign and posix_memalign, which only FFTW calls, out of that numbering.
    bool spares_fftw;
} Interposer;

extern Interposer interposer;

#endif
