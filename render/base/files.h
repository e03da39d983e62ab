// Small helpers for paths and file descriptors.
#ifndef KALM_RENDER_FILES_H
#define KALM_RENDER_FILES_H

#include "core/failure.h"

#include <stdint.h>

// "-" names standard input or output.
bool path_is_standard(const char* path);

// What follows the last slash.
const char* path_name(const char* path);

// What follows the name's last dot, or the empty string at the path's end.
const char* path_extension(const char* path);

// Copies for the caller to free.
char* path_without_extension(const char* path);
char* path_without_end_slash(const char* path);

// Whether a word, or the extension, is one of the space-separated words, in any letter case.
bool is_among(const char* word, const char* words);
bool path_has_extension(const char* path, const char* words);

// Creates the folders above a path.
bool path_make_parents(const char* path, Failure* failure);

// An open file without a name, in TMPDIR. Returns -1 on failure.
int scratch_file_open(Failure* failure);

// For the failure of a write to such a file: if it tells of a lack of room, makes it name TMPDIR.
void scratch_take_blame(Failure* failure);

typedef struct {
    char text[32];
} DescriptorPath;

// A path under which we, and the programs that we start from now on, can open a file again.
DescriptorPath descriptor_path(int fd);

// Sets errno on failure.
bool write_all(int fd, const void* bytes, size_t size);

uint64_t load_little_endian(const uint8_t* bytes, size_t size);
void store_little_endian(uint8_t* bytes, size_t size, uint64_t value);

#endif
