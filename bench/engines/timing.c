#define _POSIX_C_SOURCE 200809L

#include "timing.h"

#include <math.h>
#include <time.h>

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#define HAVE_MALLINFO2
#include <malloc.h>
#endif

static double now_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double timing_play(BenchEngine* const* engines, size_t engine_count, const float* input,
                   float* output, size_t frame_count, size_t block_frames,
                   double* callback_seconds) {
    bool succeeded = true;
    const double start = now_seconds();
    double block_start = start;
    for (size_t block = 0; block < frame_count / block_frames; ++block) {
        for (size_t i = 0; i < engine_count; ++i) {
            // Like a host's, the output buffer is the same few cache lines on every call.
            succeeded &= engine_process(engines[i], input + block * block_frames, output,
                                        frame_count, block_frames);
        }
        if (callback_seconds) {
            const double block_end = now_seconds();
            callback_seconds[block] = block_end - block_start;
            block_start = block_end;
        }
    }
    return succeeded ? now_seconds() - start : -1.0;
}

double timing_clock_seconds(void) {
    double least = INFINITY;
    for (int i = 0; i < 1000; ++i) {
        const double start = now_seconds();
        least = fmin(least, now_seconds() - start);
    }
    return least;
}

size_t timing_heap_bytes(void) {
#ifdef HAVE_MALLINFO2
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#else
    return 0;
#endif
}
