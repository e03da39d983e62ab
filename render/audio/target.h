// An output that appears whole or not at all: it is written beside its path, and renamed on
// success. Standard output, pipes and devices are streams, and are written directly.
#ifndef KALM_RENDER_TARGET_H
#define KALM_RENDER_TARGET_H

#include "core/failure.h"

#include <sys/types.h>

typedef struct {
    const char* name; // for messages; NULL while the target is closed
    int fd;
    bool is_stream;
    bool is_seekable;
    bool is_staged; // `fd` is a scratch file, which stands in for the stream
    int stream_fd;  // once it has been staged, else 0
    bool may_replace;
    mode_t final_mode; // 0 for a stream
    char* path;        // with links resolved
    char* partial_path;
} Target;

// Makes fatal signals and exit() remove partial files, and turns a closed pipe or a file size
// limit into a failed write. Call once.
void target_guard_process(void);

// Fails when the path exists, unless may_replace is set. The file is no more readable than the
// input, which may be NULL. Messages name the file.
bool target_open(Target* target, const char* path, bool may_replace, const char* input_path,
                 Failure* failure);

// For a writer that has to seek or read back. A stream then gets its bytes once they are whole.
bool target_stage(Target* target, Failure* failure);

bool target_write(Target* target, const void* bytes, size_t size, Failure* failure);

// Names the file and the errno's cause. Returns false.
bool target_fail(const Target* target, int error, Failure* failure);

// Brings the bytes to the disk, where a lack of space may show only now, or to a staged stream.
// Ignores a closed target.
bool target_sync(Target* target, Failure* failure);

// Gives the file its name. Ignores a closed target.
bool target_publish(Target* target, Failure* failure);

// Removes what has not been published. Accepts a zeroed target.
void target_close(Target* target);

// Whether writing to `output` would land on the file `other`, through any kind of link.
bool target_is_same_file(const char* output, const char* other, bool other_is_input);

#endif
