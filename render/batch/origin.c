// The note is an extended attribute. A memory card's FAT has none, and gets a hidden file.
#include "batch/origin.h"

#include "base/files.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    HASH_DIGITS = 16,
    NOTE_BYTES = 2 * HASH_DIGITS + 1, // the input's hash, a space, and the output's
};

static const char attribute[] = "user.kalm.origin";

// FNV-1a. Anything but a readable file gives 0.
static uint64_t hash_of(const char* path) {
    struct stat status;
    FILE* file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file) {
        return 0;
    }
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    uint8_t bytes[1 << 16];
    for (size_t count = sizeof bytes; count == sizeof bytes;) {
        count = fread(bytes, 1, sizeof bytes, file);
        for (size_t i = 0; i < count; ++i) {
            hash = (hash ^ bytes[i]) * UINT64_C(0x100000001B3);
        }
    }
    fclose(file);
    return hash;
}

static int open_hidden_note(const char* output, int flags) {
    const char* name = path_name(output);
    char* path = text_new("%.*s.%s.origin", (int)(name - output), output, name);
    const int fd = open(path, flags | O_CLOEXEC | O_NOFOLLOW, 0666);
    free(path);
    return fd;
}

void origin_note(const char* input, const char* output) {
    char* note = text_new("%016" PRIx64 " %016" PRIx64, hash_of(input), hash_of(output));
    const int fd = setxattr(output, attribute, note, NOTE_BYTES, 0) == 0
                       ? -1
                       : open_hidden_note(output, O_WRONLY | O_CREAT | O_TRUNC);
    if (fd >= 0) {
        write_all(fd, note, NOTE_BYTES);
        close(fd);
    }
    free(note);
}

Origin origin_of(const char* input, const char* output) {
    char note[NOTE_BYTES + 1] = "";
    ssize_t size = getxattr(output, attribute, note, NOTE_BYTES);
    const int fd = size < 0 ? open_hidden_note(output, O_RDONLY) : -1;
    if (fd >= 0) {
        size = read(fd, note, NOTE_BYTES);
        close(fd);
    }
    if (size != NOTE_BYTES) {
        return (Origin){0};
    }
    const uint64_t input_hash = hash_of(input);
    return (Origin){input_hash != 0 && strtoull(note, NULL, 16) == input_hash,
                    strtoull(note + HASH_DIGITS, NULL, 16) == hash_of(output)};
}
