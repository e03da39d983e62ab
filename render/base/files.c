#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_is_standard(const char* path) {
    return strcmp(path, "-") == 0;
}

const char* path_name(const char* path) {
    const char* slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char* path_extension(const char* path) {
    const char* dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : path + strlen(path);
}

char* path_without_extension(const char* path) {
    const char* dot = strrchr(path_name(path), '.');
    return text_new("%.*s", (int)(dot ? (size_t)(dot - path) : strlen(path)), path);
}

char* path_without_end_slash(const char* path) {
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/') {
        --length;
    }
    return text_new("%.*s", (int)length, path);
}

bool is_among(const char* word, const char* words) {
    while (*words) {
        const size_t length = strcspn(words, " ");
        if (length == strlen(word) && strncasecmp(words, word, length) == 0) {
            return true;
        }
        words += length + (words[length] == ' ');
    }
    return false;
}

bool path_has_extension(const char* path, const char* words) {
    return is_among(path_extension(path), words);
}

bool path_make_parents(const char* path, Failure* failure) {
    char* folder = text_new("%s", path);
    bool made = true;
    for (char* slash = strchr(folder, '/'); slash && made; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat status;
        if (*folder && mkdir(folder, 0777) != 0) {
            const int cause = errno == EEXIST ? ENOTDIR : errno;
            made = (stat(folder, &status) == 0 && S_ISDIR(status.st_mode)) ||
                   FAIL(failure, "%s: %s", folder, strerror(cause));
        }
        *slash = '/';
    }
    free(folder);
    return made;
}

static const char* scratch_folder(void) {
    const char* chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : "/tmp";
}

void scratch_take_blame(Failure* failure) {
    static const int causes[] = {ENOSPC, EDQUOT, EFBIG};
    for (size_t i = 0; i < COUNT_OF(causes); ++i) {
        if (strstr(failure->text, strerror(causes[i]))) {
            failure_set(failure, "no room for a scratch file in %s (TMPDIR): %s", scratch_folder(),
                        strerror(causes[i]));
        }
    }
}

int scratch_file_open(Failure* failure) {
    const char* folder = scratch_folder();
    char* path = text_new("%s/kalm-render-XXXXXX", folder);
    const int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0) {
        failure_set(failure, "no scratch file in %s (TMPDIR): %s", folder, strerror(errno));
    } else {
        unlink(path);
    }
    free(path);
    return fd;
}

DescriptorPath descriptor_path(int fd) {
    fcntl(fd, F_SETFD, 0);
    DescriptorPath path;
    snprintf(path.text, sizeof path.text, "/dev/fd/%d", fd);
    return path;
}

bool write_all(int fd, const void* bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(fd, (const char*)bytes + done, size - done);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count < 0 ? 0 : (size_t)count;
    }
    return true;
}

uint64_t load_little_endian(const uint8_t* bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; ++i) {
        value |= (uint64_t)bytes[i] << (8 * i);
    }
    return value;
}

void store_little_endian(uint8_t* bytes, size_t size, uint64_t value) {
    for (size_t i = 0; i < size; ++i) {
        bytes[i] = (uint8_t)(value >> (8 * i));
    }
}
