#include "audio/target.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGXCPU,
                                    SIGSEGV, SIGBUS,  SIGFPE, SIGILL,  SIGABRT};

// A signal handler can reach nothing but globals.
static _Atomic(char*) partial_paths[8];
static struct sigaction earlier_actions[COUNT_OF(fatal_signals)];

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
    for (size_t i = 0; i < COUNT_OF(fatal_signals); ++i) {
        sigaction(fatal_signals[i], &earlier_actions[i], NULL);
    }
    raise(number);
}

void target_guard_process(void) {
    const struct sigaction action = {.sa_handler = die_tidily};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); ++i) {
        sigaction(fatal_signals[i], NULL, &earlier_actions[i]);
        if (earlier_actions[i].sa_handler != SIG_IGN) {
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

static void forget_partial_path(Target* target) {
    swap_partial_path(target->partial_path, NULL);
    free(target->partial_path);
    target->partial_path = NULL;
}

static bool fail_with_errno(const Target* target, Failure* failure) {
    if (errno == EEXIST) {
        return FAIL(failure, "%s: exists already; --force replaces it", target->name);
    }
    return FAIL(failure, "%s: %s", target->name, strerror(errno));
}

// Resolves links as far as the path exists.
static char* resolve(const char* path) {
    char* resolved = realpath(path, NULL);
    if (resolved) {
        return resolved;
    }
    char* folder = text_new("%.*s.", (int)(path_name(path) - path), path);
    char* real_folder = realpath(folder, NULL);
    resolved = real_folder ? text_new("%s/%s", real_folder, path_name(path)) : text_new("%s", path);
    free(real_folder);
    free(folder);
    return resolved;
}

static bool open_partial(Target* target, mode_t mode) {
    const int folder_length = (int)(path_name(target->path) - target->path);
    for (unsigned attempt = 0; target->fd < 0; ++attempt) {
        target->partial_path = text_new("%.*s.kalm-render-%ld-%u.part", folder_length, target->path,
                                        (long)getpid(), attempt);
        swap_partial_path(NULL, target->partial_path);
        target->fd = open(target->partial_path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (target->fd < 0) {
            const int cause = errno;
            forget_partial_path(target);
            errno = cause;
            if (cause != EEXIST) {
                return false;
            }
        }
    }
    return true;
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
        return fail_with_errno(target, failure);
    }
    target->is_seekable =
        S_ISREG(status.st_mode) && status.st_size == 0 && !(fcntl(target->fd, F_GETFL) & O_APPEND);
    return true;
}

// The permissions that leave an output no more readable than this input.
static mode_t permitted_mode(const struct stat* input) {
    return 0700 | (input->st_mode & S_IRGRP ? 0070 : 0) | (input->st_mode & S_IROTH ? 0007 : 0);
}

static bool identify(const char* path, int standard_fd, struct stat* status) {
    return (path_is_standard(path) ? fstat(standard_fd, status) : stat(path, status)) == 0;
}

static bool open_file(Target* target, const struct stat* replaced, const char* input_path) {
    struct stat input;
    if (!input_path || !identify(input_path, STDIN_FILENO, &input) || !S_ISREG(input.st_mode)) {
        input.st_mode = 0777;
    }
    mode_t permitted = permitted_mode(&input);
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
        return fail_with_errno(target, failure);
    }
    if (exists && S_ISDIR(status.st_mode)) {
        return FAIL(failure, "%s: is a folder; name a file, or write into it with -o", path);
    }
    if (exists && (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode))) {
        target->is_stream = true;
        target->fd = open(path, O_WRONLY | O_CLOEXEC);
        return target->fd >= 0 || fail_with_errno(target, failure);
    }
    if (exists && !S_ISREG(status.st_mode)) {
        return FAIL(failure, "%s: is neither a file nor a pipe", path);
    }
    if (!may_replace && (exists || lstat(path, &status) == 0)) {
        errno = EEXIST;
        return fail_with_errno(target, failure);
    }
    target->is_seekable = true;
    target->path = resolve(path);
    return open_file(target, exists ? &status : NULL, input_path) ||
           fail_with_errno(target, failure);
}

bool target_write(Target* target, const void* bytes, size_t size, Failure* failure) {
    return write_all(target->fd, bytes, size) || fail_with_errno(target, failure);
}

bool target_copy(Target* target, int file, Failure* failure) {
    char bytes[1 << 16];
    for (off_t offset = 0;;) {
        const ssize_t count = pread(file, bytes, sizeof bytes, offset);
        if (count <= 0) {
            return count == 0 || fail_with_errno(target, failure);
        }
        if (!target_write(target, bytes, (size_t)count, failure)) {
            return false;
        }
        offset += count;
    }
}

bool target_sync(Target* target, Failure* failure) {
    if (target->final_mode) {
        fchmod(target->fd, target->final_mode & 0777);
    }
    return !target->partial_path || fsync(target->fd) == 0 || errno == EINVAL ||
           fail_with_errno(target, failure);
}

// link() cannot replace a file that has appeared meanwhile. FAT has no links, and gets a last look.
static bool rename_without_replacing(const char* from, const char* to) {
    struct stat status;
    if (link(from, to) == 0) {
        unlink(from);
        return true;
    }
    if (lstat(to, &status) == 0) {
        errno = EEXIST;
        return false;
    }
    return rename(from, to) == 0;
}

bool target_publish(Target* target, Failure* failure) {
    if (target->partial_path) {
        if (target->may_replace ? rename(target->partial_path, target->path) != 0
                                : !rename_without_replacing(target->partial_path, target->path)) {
            return fail_with_errno(target, failure);
        }
        forget_partial_path(target);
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
        forget_partial_path(target);
    }
    // The shell made this file, so it can be emptied but not removed.
    if (target->is_stream && target->is_seekable && ftruncate(target->fd, 0) == 0) {
        lseek(target->fd, 0, SEEK_SET);
    }
    if (target->fd >= 0) {
        close(target->fd);
    }
    free(target->path);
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
    char* paths[] = {resolve(output), resolve(other)};
    const bool same = !other_is_input && strcmp(paths[0], paths[1]) == 0;
    free(paths[0]);
    free(paths[1]);
    return same;
}
