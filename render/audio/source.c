#include "audio/source.h"

#include "base/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool source_open(Source* source, int fd, Failure* failure) {
    *source = (Source){.file = -1, .pipe = fd, .keeps = true};
    struct stat status;
    if (fstat(fd, &status) != 0) {
        return FAIL(failure, "%s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return FAIL(failure, "is a folder; use -o DIR to clean the files in it");
    }
    if (S_ISREG(status.st_mode) && lseek(fd, 0, SEEK_CUR) == 0) {
        *source = (Source){.file = fd, .pipe = -1, .size = (uint64_t)status.st_size};
        return true;
    }
    source->file = scratch_file_open(failure);
    return source->file >= 0;
}

static void close_if_open(int* fd) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = -1;
}

void source_close(Source* source) {
    close_if_open(&source->file);
    close_if_open(&source->pipe);
}

static size_t read_pipe(Source* source, uint8_t* bytes, size_t size) {
    size_t done = 0;
    while (done < size && source->pipe >= 0) {
        const ssize_t count = read(source->pipe, bytes + done, size - done);
        if (count > 0) {
            done += (size_t)count;
            source->piped_bytes += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            source->error = count == 0 ? source->error : errno;
            close_if_open(&source->pipe);
        }
    }
    return done;
}

static void keep_up_to(Source* source, uint64_t end) {
    uint8_t bytes[1 << 16];
    while (source->pipe >= 0 && source->size < end) {
        const uint64_t missing = end - source->size;
        const size_t count =
            read_pipe(source, bytes, missing < sizeof bytes ? (size_t)missing : sizeof bytes);
        if (!write_all(source->file, bytes, count)) {
            source->error = errno;
            close_if_open(&source->pipe);
            return;
        }
        source->size += count;
    }
}

static size_t read_file(Source* source, uint64_t offset, uint8_t* bytes, size_t size) {
    size_t done = 0;
    while (done < size && offset + done < source->size) {
        const ssize_t count =
            pread(source->file, bytes + done, size - done, (off_t)(offset + done));
        if (count <= 0) {
            source->error = count == 0 ? source->error : errno;
            break;
        }
        done += (size_t)count;
    }
    return done;
}

size_t source_read(Source* source, uint64_t offset, void* bytes, size_t size) {
    if (source->keeps) {
        keep_up_to(source, offset + size);
    }
    const size_t done = read_file(source, offset, bytes, size);
    while (source->pipe >= 0 && source->piped_bytes < offset) {
        uint8_t skipped[4096];
        const uint64_t left = offset - source->piped_bytes;
        read_pipe(source, skipped, left < sizeof skipped ? (size_t)left : sizeof skipped);
    }
    return done + read_pipe(source, (uint8_t*)bytes + done, size - done);
}

bool source_check(const Source* source, Failure* failure) {
    if (source->error) {
        failure_set(failure, "%s", strerror(source->error));
        scratch_take_blame(failure);
    }
    return !source->error;
}

void source_drain(Source* source) {
    keep_up_to(source, UINT64_MAX);
}

static sf_count_t virtual_length(void* context) {
    return (sf_count_t)((const Source*)context)->window_bytes;
}

static sf_count_t virtual_tell(void* context) {
    return (sf_count_t)((const Source*)context)->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void* context) {
    Source* source = context;
    const uint64_t base = whence == SEEK_SET   ? 0
                          : whence == SEEK_CUR ? source->position
                                               : source->window_bytes;
    const uint64_t target = base + (uint64_t)offset;
    if (target > INT64_MAX) {
        return -1;
    }
    source->position = target;
    return (sf_count_t)target;
}

static sf_count_t virtual_read(void* bytes, sf_count_t size, void* context) {
    Source* source = context;
    const sf_count_t left = (sf_count_t)source->window_bytes - (sf_count_t)source->position;
    size = size < left ? size : left;
    const size_t count =
        size > 0 ? read_file(source, source->window_start + source->position, bytes, (size_t)size)
                 : 0;
    for (size_t i = 0; source->patch_offset && i < sizeof source->patch; ++i) {
        const uint64_t place = source->patch_offset + i - source->position;
        if (place < count) {
            ((uint8_t*)bytes)[place] = source->patch[i];
        }
    }
    source->position += count;
    return (sf_count_t)count;
}

SNDFILE* source_open_sndfile(Source* source, uint64_t start, uint64_t end, SF_INFO* info) {
    SF_VIRTUAL_IO io = {virtual_length, virtual_seek, virtual_read, NULL, virtual_tell};
    source->window_start = start;
    source->window_bytes = end - start;
    source->position = 0;
    *info = (SF_INFO){0};
    const int saved = stderr_mute(); // libmpg123 comments on what it cannot decode
    SNDFILE* file = sf_open_virtual(&io, SFM_READ, info, source);
    stderr_restore(saved);
    return file;
}
