#include "buffers.h"

#include "platform.h"

#include <string.h>

enum {
    ALIGNMENT_BYTES = 64,
};

// Each block starts with one aligned line that links to the block taken before it.
float* buffers_take(Buffers* buffers, size_t count) {
    const size_t data_bytes = (count + 2 * (size_t)BUFFER_SLACK) * sizeof(float);
    const size_t bytes = (data_bytes / ALIGNMENT_BYTES + 2) * ALIGNMENT_BYTES;
    void** block = platform_allocate_aligned(ALIGNMENT_BYTES, bytes);
    if (block == NULL) {
        buffers->failed = true;
        return NULL;
    }
    memset(block, 0, bytes);
    *block = buffers->newest;
    buffers->newest = block;
    return (float*)block + ALIGNMENT_BYTES / sizeof(float) + BUFFER_SLACK;
}

void buffers_free(Buffers* buffers) {
    while (buffers->newest != NULL) {
        void** block = buffers->newest;
        buffers->newest = *block;
        platform_free_aligned(block);
    }
}

void buffer_fill(float* buffer, size_t count, float value) {
    for (size_t i = 0; i < count + BUFFER_SLACK; ++i) {
        buffer[i] = value;
    }
}
