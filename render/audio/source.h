// The bytes of an input, by offset. What comes from a pipe is kept in a scratch file for as long
// as it may be needed again.
#ifndef KALM_RENDER_SOURCE_H
#define KALM_RENDER_SOURCE_H

#include "core/failure.h"

#include <sndfile.h>
#include <stdint.h>

typedef struct {
    int file;              // the input itself, or the kept start of the pipe
    int pipe;              // -1 for a file, and once the pipe has ended
    uint64_t size;         // bytes in `file`
    uint64_t piped_bytes;  // read from the pipe so far
    uint64_t window_start; // of the bytes that libsndfile is shown
    uint64_t window_bytes;
    uint64_t position;     // of libsndfile, in that window
    bool keeps;            // while set, what is read from the pipe can be read again
    int error;             // errno of the first failed read, else 0
    uint64_t patch_offset; // unless 0, where libsndfile is shown `patch` instead
    uint8_t patch[8];
} Source;

// Takes the descriptor over, on failure too.
bool source_open(Source* source, int fd, Failure* failure);
void source_close(Source* source);

// Short at the end and on error. Once `keeps` is cleared, a pipe can only go forwards.
size_t source_read(Source* source, uint64_t offset, void* bytes, size_t size);

// Fails once a read has.
bool source_check(const Source* source, Failure* failure);

// Reads a pipe to its end, after which the source is a file.
void source_drain(Source* source);

// Opens the bytes between two offsets with libsndfile. One such handle can be in use at a time.
SNDFILE* source_open_sndfile(Source* source, uint64_t start, uint64_t end, SF_INFO* info);

#endif
