// Zeroed, aligned float arrays with slack at both ends, freed together.
#ifndef KALM_BUFFERS_H
#define KALM_BUFFERS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    // Floats that may be touched before the first element and after the last.
    BUFFER_SLACK = 16,
};

// Starts zeroed. Take every array, then look at `failed` once.
typedef struct {
    void* newest;
    bool failed;
} Buffers;

// Returns NULL and sets `failed` when out of memory.
float* buffers_take(Buffers* buffers, size_t count);

void buffers_free(Buffers* buffers);

// Fills an array and the slack after it. Real-time.
void buffer_fill(float* buffer, size_t count, float value);

#endif
