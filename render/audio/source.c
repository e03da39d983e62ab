#include "audio/source.h"

#include "base/files.h"

#include <errno.h>
#include <glib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool source_open(Source* source, int fd, Failure* failure) {
    *source = (Source){.file = fd};
    struct stat status;
    if (fstat(fd, &status) != 0) {
        return FAIL(failure, "%s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return FAIL(failure, "is a folder; use -o DIR to clean the files in it");
    }
    if (S_ISREG(status.st_mode) && lseek(fd, 0, SEEK_CUR) == 0) {
        source->size = (uint64_t)status.st_size;
        return true;
    }
    *source = (Source){scratch_file_open(failure), require_memory(fdopen(fd, "r")), .keeps = true};
    return source->file >= 0;
}

void source_close(Source* source) {
    if (source->file > 0) {
        close(source->file);
    }
    g_clear_pointer(&source->pipe, fclose);
    *source = (Source){0};
}

static size_t read_pipe(Source* source, void* bytes, size_t size) {
    const size_t count = source->pipe ? fread(bytes, 1, size, source->pipe) : 0;
    source->piped_bytes += count;
    source->size += source->keeps ? count : 0;
    const bool has_failed = (source->pipe && ferror(source->pipe)) ||
                            (source->keeps && !write_all(source->file, bytes, count));
    source->error = has_failed ? errno : source->error;
    if (has_failed || count < size) {
        g_clear_pointer(&source->pipe, fclose);
    }
    return count;
}

void source_advance(Source* source, uint64_t end) {
    uint8_t bytes[1 << 16];
    while (source->pipe && source->piped_bytes < end) {
        read_pipe(source, bytes, MIN(end - source->piped_bytes, sizeof bytes));
    }
}

size_t source_read(Source* source, uint64_t offset, void* bytes, size_t size) {
    source_advance(source, offset);
    const ssize_t count =
        offset < source->size
            ? pread(source->file, bytes, MIN(size, source->size - offset), (off_t)offset)
            : 0;
    source->error = count < 0 ? errno : source->error;
    const size_t done = (size_t)MAX(count, 0);
    return done + read_pipe(source, (uint8_t*)bytes + done, size - done);
}

bool source_holds(Source* source, uint64_t offset, const char* marks) {
    char found[5] = "";
    source_read(source, offset, found, 4);
    g_auto(GStrv) list = g_strsplit(marks, " ", 0);
    char** mark = list;
    while (*mark && !g_str_has_prefix(found, *mark)) {
        ++mark;
    }
    return *mark != NULL;
}

bool source_check(const Source* source, Failure* failure) {
    if (source->error) {
        failure_set(failure, "%s", strerror(source->error));
        scratch_take_blame(failure);
    }
    return !source->error;
}
