#include "audio/target.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGSEGV,
                                    SIGBUS, SIGFPE,  SIGILL, SIGABRT, SIGTRAP};

// A signal handler can reach nothing but globals.
static _Atomic(char*) partial_paths[8];

static void remove_partial_files(void) {
    for (size_t i = 0; i < COUNT_OF(partial_paths); ++i) {
        const char* path = partial_paths[i];
        if (path) {
            unlink(path);
        }
    }
}

static void die_tidily(int number) {
    remove_partial_files();
    raise(number);
}

void target_guard_process(void) {
    const struct sigaction action = {.sa_handler = die_tidily, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); ++i) {
        struct sigaction earlier;
        if (sigaction(fatal_signals[i], NULL, &earlier) == 0 && earlier.sa_handler == SIG_DFL) {
            sigaction(fatal_signals[i], &action, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    atexit(remove_partial_files);
}

static void swap_partial_path(const char* old_path, char* new_path) {
    for (size_t i = 0; i < COUNT_OF(partial_paths); ++i) {
        if (partial_paths[i] == old_path) {
            partial_paths[i] = new_path;
            return;
        }
    }
}

bool target_fail(const Target* target, int error, Failure* failure) {
    failure_set(failure, "%s: %s", target->name,
                error == EEXIST ? "exists already; --force replaces it" : strerror(error));
    if (target->is_staged) {
        scratch_take_blame(failure);
    }
    return false;
}

// Resolves links as far as the path exists.
static char* resolve(const char* path) {
    char* resolved = realpath(path, NULL);
    if (resolved) {
        return resolved;
    }
    g_autofree char* folder = g_path_get_dirname(path);
    g_autofree char* real_folder = realpath(folder, NULL);
    return real_folder ? text_new("%s/%s", real_folder, path_name(path)) : text_new("%s", path);
}

static bool open_partial(Target* target, mode_t mode) {
    const int folder_length = (int)(path_name(target->path) - target->path);
    target->partial_path = text_new("%.*s.kalm-render-XXXXXX.part", folder_length, target->path);
    swap_partial_path(NULL, target->partial_path);
    target->fd = g_mkstemp_full(target->partial_path, O_RDWR | O_CLOEXEC, (int)mode);
    return target->fd >= 0;
}

static bool open_standard_output(Target* target, Failure* failure) {
    target->name = "standard output";
    target->is_stream = true;
    if (isatty(STDOUT_FILENO)) {
        return FAIL(failure, "standard output: is a terminal; redirect it, or name a file");
    }
    struct stat status;
    target->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (target->fd < 0 || fstat(target->fd, &status) != 0) {
        return target_fail(target, errno, failure);
    }
    target->is_seekable =
        S_ISREG(status.st_mode) && status.st_size == 0 && !(fcntl(target->fd, F_GETFL) & O_APPEND);
    return true;
}

static bool identify(const char* path, int standard_fd, struct stat* status) {
    return (path_is_standard(path) ? fstat(standard_fd, status) : stat(path, status)) == 0;
}

static bool open_file(Target* target, const struct stat* replaced, const char* input_path) {
    struct stat input;
    if (!input_path || !identify(input_path, STDIN_FILENO, &input) || !S_ISREG(input.st_mode)) {
        input.st_mode = 0777;
    }
    // An output is no more readable than its input.
    mode_t permitted =
        0700 | (input.st_mode & S_IRGRP ? 070 : 0) | (input.st_mode & S_IROTH ? 07 : 0);
    struct stat status;
    if (!open_partial(target, 0666 & permitted) || fstat(target->fd, &status) != 0) {
        return false;
    }
    // What only the input's group may read must not open to another group.
    if (permitted == 0770 && status.st_gid != input.st_gid &&
        fchown(target->fd, (uid_t)-1, input.st_gid) != 0) {
        permitted = 0700;
    }
    target->final_mode = S_IFREG | ((replaced ? replaced : &status)->st_mode & permitted);
    // Until it is whole, ffmpeg and TagLib have to be able to open it.
    fchmod(target->fd, (target->final_mode & 0777) | S_IRUSR | S_IWUSR);
    return true;
}

bool target_open(Target* target, const char* path, bool may_replace, const char* input_path,
                 Failure* failure) {
    *target = (Target){.name = path, .fd = -1, .may_replace = may_replace};
    if (path_is_standard(path)) {
        return open_standard_output(target, failure);
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT) {
        return target_fail(target, errno, failure);
    }
    if (exists && S_ISDIR(status.st_mode)) {
        return FAIL(failure, "%s: is a folder; name a file, or write into it with -o", path);
    }
    if (exists && (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode))) {
        target->is_stream = true;
        target->fd = open(path, O_WRONLY | O_CLOEXEC);
        return target->fd >= 0 || target_fail(target, errno, failure);
    }
    if (exists && !S_ISREG(status.st_mode)) {
        return FAIL(failure, "%s: is neither a file nor a pipe", path);
    }
    if (!may_replace && (exists || lstat(path, &status) == 0)) {
        return target_fail(target, EEXIST, failure);
    }
    target->is_seekable = true;
    target->path = resolve(path);
    return open_file(target, exists ? &status : NULL, input_path) ||
           target_fail(target, errno, failure);
}

bool target_write(Target* target, const void* bytes, size_t size, Failure* failure) {
    return write_all(target->fd, bytes, size) || target_fail(target, errno, failure);
}

bool target_stage(Target* target, Failure* failure) {
    if (target->is_stream && !target->is_staged) {
        target->is_staged = true;
        target->stream_fd = target->fd;
        target->fd = scratch_file_open(failure);
    }
    return target->fd >= 0;
}

static bool send_staged(Target* target, Failure* failure) {
    target->is_staged = false;
    char bytes[1 << 16];
    off_t offset = 0;
    ssize_t count = 0;
    while ((count = pread(target->fd, bytes, sizeof bytes, offset)) > 0 &&
           write_all(target->stream_fd, bytes, (size_t)count)) {
        offset += count;
    }
    return count == 0 || target_fail(target, errno, failure);
}

bool target_sync(Target* target, Failure* failure) {
    if (target->is_staged) {
        return send_staged(target, failure);
    }
    if (target->is_seekable) {
        lseek(target->fd, 0, SEEK_END); // for whoever writes to standard output next
    }
    if (target->final_mode) {
        fchmod(target->fd, target->final_mode & 0777);
    }
    return !target->partial_path || fsync(target->fd) == 0 || errno == EINVAL ||
           target_fail(target, errno, failure);
}

// A file that has appeared meanwhile is kept. NFS cannot promise that, and gets a last look.
bool target_publish(Target* target, Failure* failure) {
    const char* from = target->partial_path;
    const unsigned flags = target->may_replace ? 0 : RENAME_NOREPLACE;
    if (from && renameat2(AT_FDCWD, from, AT_FDCWD, target->path, flags) != 0 &&
        (errno != EINVAL || access(target->path, F_OK) == 0 || rename(from, target->path) != 0)) {
        return target_fail(target, errno == EINVAL ? EEXIST : errno, failure);
    }
    target->is_seekable = false;
    return true;
}

void target_close(Target* target) {
    if (!target->name) {
        return;
    }
    if (target->partial_path) {
        unlink(target->partial_path);
        swap_partial_path(target->partial_path, NULL);
    }
    if (target->stream_fd) {
        close(target->fd);
        target->fd = target->stream_fd;
    }
    // The shell made this file, so it can be emptied but not removed.
    if (target->is_stream && target->is_seekable && ftruncate(target->fd, 0) == 0) {
        lseek(target->fd, 0, SEEK_SET);
    }
    if (target->fd >= 0) {
        close(target->fd);
    }
    free(target->path);
    free(target->partial_path);
    *target = (Target){0};
}

bool target_is_same_file(const char* output, const char* other, bool other_is_input) {
    if (!other_is_input && path_is_standard(output) && path_is_standard(other)) {
        return true;
    }
    struct stat first;
    struct stat second;
    if (identify(output, STDOUT_FILENO, &first) &&
        identify(other, other_is_input ? STDIN_FILENO : STDOUT_FILENO, &second)) {
        return S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
               first.st_ino == second.st_ino;
    }
    g_autofree char* output_path = resolve(output);
    g_autofree char* other_path = resolve(other);
    return !other_is_input && strcmp(output_path, other_path) == 0;
}
