// Shows libsndfile a part of an open file, to read or to write. It notices every failed write,
// which libsndfile's encoders do not.
#ifndef KALM_RENDER_WINDOW_H
#define KALM_RENDER_WINDOW_H

#include <sndfile.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int fd;
    int64_t start;
    int64_t size;
    int64_t position;
    bool is_stream; // bytes are written as they come
    // A big-endian size in the header, which is shown as that of all that follows it.
    int64_t mended_size_offset;
    int64_t mended_size_bytes;
    int error; // errno of the first failure, else 0
} Window;

// The window must outlive the result.
SNDFILE* window_open_sndfile(Window* window, int mode, SF_INFO* info);

sf_count_t window_write(const void* bytes, sf_count_t size, void* context); // to a Window

#endif
