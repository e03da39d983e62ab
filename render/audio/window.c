#include "audio/window.h"

#include "base/files.h"

#include <errno.h>
#include <glib.h>
#include <stdio.h>
#include <unistd.h>

sf_count_t window_write(const void* bytes, sf_count_t size, void* context) {
    Window* window = context;
    if (!window->is_stream) {
        lseek(window->fd, window->start + window->position, SEEK_SET);
    }
    if (!window->error && !write_all(window->fd, bytes, (size_t)size)) {
        window->error = errno;
    }
    window->position += size;
    window->size = MAX(window->size, window->position);
    return size;
}

static sf_count_t virtual_read(void* bytes, sf_count_t size, void* context) {
    Window* window = context;
    size = MAX(MIN(size, window->size - window->position), 0);
    const ssize_t count = pread(window->fd, bytes, (size_t)size, window->start + window->position);
    if (count < 0) {
        window->error = errno;
        return 0;
    }
    const int64_t end = window->mended_size_offset + window->mended_size_bytes;
    for (int64_t i = 0, place = end - 1 - window->position; i < window->mended_size_bytes;
         ++i, --place) {
        if (place >= 0 && place < count) {
            ((uint8_t*)bytes)[place] = (uint8_t)((window->size - end) >> (8 * i));
        }
    }
    window->position += count;
    return count;
}

static sf_count_t virtual_length(void* window) {
    return ((const Window*)window)->size;
}

static sf_count_t virtual_tell(void* window) {
    return ((const Window*)window)->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void* context) {
    Window* window = context;
    const int64_t base = whence == SEEK_SET   ? 0
                         : whence == SEEK_CUR ? window->position
                                              : window->size;
    if (offset < -base || offset > INT64_MAX - window->start - base) {
        return -1;
    }
    return window->position = base + offset;
}

SNDFILE* window_open_sndfile(Window* window, int mode, SF_INFO* info) {
    SF_VIRTUAL_IO io = {virtual_length, virtual_seek, virtual_read, window_write, virtual_tell};
    const int saved = stderr_mute(); // libmpg123 comments on what it cannot decode
    SNDFILE* file = sf_open_virtual(&io, mode, info, window);
    stderr_restore(saved);
    return file;
}
