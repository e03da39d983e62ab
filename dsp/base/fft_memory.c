#include "fft_memory.h"

#ifdef KALM_PRIVATE_FFTW
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    LINE_BYTES = 64,
    RESERVE_BYTES = 1 << 21,
    SIZE_CLASS_COUNT = 15,
};

// The line before each block of the reserve. Class n holds LINE_BYTES << n bytes.
typedef struct Header {
    alignas(LINE_BYTES) struct Header* next_free;
    size_t size_class;
} Header;

// Part of the planner's state, and under its lock. Pages that are never used cost no memory.
static struct {
    Header lines[RESERVE_BYTES / LINE_BYTES];
    Header* free_blocks[SIZE_CLASS_COUNT];
    size_t used_line_count;
    bool drawn_on;
} reserve; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static void* reserve_take(size_t line_count) {
    size_t size_class = 0;
    while (((size_t)1 << size_class) < line_count) {
        ++size_class;
    }
    reserve.drawn_on = true;
    if (size_class < SIZE_CLASS_COUNT && reserve.free_blocks[size_class] != NULL) {
        Header* header = reserve.free_blocks[size_class];
        reserve.free_blocks[size_class] = header->next_free;
        return header + 1;
    }
    const size_t end = reserve.used_line_count + 1 + ((size_t)1 << size_class);
    if (end > RESERVE_BYTES / LINE_BYTES) {
        return NULL;
    }
    Header* header = &reserve.lines[reserve.used_line_count];
    header->size_class = size_class;
    reserve.used_line_count = end;
    return header + 1;
}

// Defining these two keeps the linker from taking FFTW's own out of the static library.
void* fftwf_kernel_malloc(size_t bytes);
void fftwf_kernel_free(void* block);

void* fftwf_kernel_malloc(size_t bytes) {
    const size_t line_count = (bytes + LINE_BYTES - 1) / LINE_BYTES;
    void* block = aligned_alloc(LINE_BYTES, line_count * LINE_BYTES);
    return block != NULL ? block : reserve_take(line_count);
}

void fftwf_kernel_free(void* block) {
    if ((uintptr_t)block - (uintptr_t)reserve.lines >= RESERVE_BYTES) {
        free(block);
        return;
    }
    Header* header = (Header*)block - 1;
    header->next_free = reserve.free_blocks[header->size_class];
    reserve.free_blocks[header->size_class] = header;
}

bool fft_memory_ran_out(void) {
    const bool drawn_on = reserve.drawn_on;
    reserve.drawn_on = false;
    return drawn_on;
}

#else
bool fft_memory_ran_out(void) {
    return false;
}
#endif
