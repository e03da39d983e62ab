// The bytes of an input, by offset. What comes from a pipe is kept in a scratch file for as long
// as it may be needed again.
#ifndef KALM_RENDER_SOURCE_H
#define KALM_RENDER_SOURCE_H

#include "core/failure.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    int file;             // the input itself, or the kept start of the pipe
    FILE* pipe;           // NULL for a file, and once the pipe has ended
    uint64_t size;        // bytes in `file`
    uint64_t piped_bytes; // read from the pipe so far
    bool keeps;           // while set, what is read from the pipe can be read again
    int error;            // errno of the first failed read, else 0
} Source;

// Takes the descriptor over, on failure too.
bool source_open(Source* source, int fd, Failure* failure);

// Accepts a zeroed source.
void source_close(Source* source);

// Short at the end and on error. Once `keeps` is cleared, a pipe can only go forwards.
size_t source_read(Source* source, uint64_t offset, void* bytes, size_t size);

// Whether one of the space-separated marks, of three or four letters, stands at the offset.
bool source_holds(Source* source, uint64_t offset, const char* marks);

// Fails once a read has.
bool source_check(const Source* source, Failure* failure);

// Reads a pipe up to an offset. Once it has ended, the source is a file.
void source_advance(Source* source, uint64_t end);

#endif
