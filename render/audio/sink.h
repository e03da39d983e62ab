// Carries libsndfile's bytes to a target. It notices every failed write, which libsndfile's
// encoders do not, and lets any type go down a pipe: WAV as it is made, others once complete.
#ifndef KALM_RENDER_SINK_H
#define KALM_RENDER_SINK_H

#include "audio/target.h"

#include <sndfile.h>
#include <stdint.h>

typedef struct {
    Target* target;
    int scratch; // stands in for a target that cannot seek, else -1
    int64_t position;
    int64_t size;
    int64_t room_offset;
    int64_t room_bytes;
    bool is_streaming; // new bytes go straight to the target, and rewrites are dropped
    bool is_sealed;    // all writes are dropped
    int error;         // errno of the first failed write, else 0
} Sink;

bool sink_open(Sink* sink, Target* target, Failure* failure);
void sink_close(Sink* sink);

SNDFILE* sink_open_sndfile(Sink* sink, SF_INFO* info);

// Keeps room at an offset, which libsndfile's bytes flow around. Call before anything is written.
void sink_reserve(Sink* sink, int64_t offset, size_t size);

// Writes at an offset of the file as it really is, room included.
void sink_patch(Sink* sink, int64_t file_offset, const void* bytes, size_t size);

// Drops what lies beyond libsndfile's position, as the end of an earlier, longer header does.
void sink_truncate(Sink* sink);

// For a target that cannot seek: the first of the bytes that are waiting.
void sink_read_back(Sink* sink, void* bytes, size_t size);

// Sends bytes in place of those that are waiting, and starts streaming.
void sink_stream(Sink* sink, const void* bytes, size_t size);

// The file that holds the bytes, unless they are streaming, and whether that is in TMPDIR.
int sink_file(const Sink* sink);
bool sink_waits_in_scratch(const Sink* sink);

// Fails once a write has. Messages name the file.
bool sink_check(const Sink* sink, Failure* failure);

// Sends what had to wait for the file to be complete.
bool sink_flush(Sink* sink, Failure* failure);

#endif
