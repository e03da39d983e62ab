#include "audio/sink.h"

#include "base/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool sink_open(Sink* sink, Target* target, Failure* failure) {
    *sink = (Sink){.target = target, .scratch = -1};
    if (!target->is_seekable) {
        sink->scratch = scratch_file_open(failure);
    }
    return target->is_seekable || sink->scratch >= 0;
}

void sink_close(Sink* sink) {
    if (sink->scratch >= 0) {
        close(sink->scratch);
    }
}

int sink_file(const Sink* sink) {
    return sink->scratch >= 0 ? sink->scratch : sink->target->fd;
}

static void put(Sink* sink, int fd, const void* bytes, size_t size) {
    if (!sink->error && !write_all(fd, bytes, size)) {
        sink->error = errno;
    }
}

void sink_patch(Sink* sink, int64_t file_offset, const void* bytes, size_t size) {
    lseek(sink_file(sink), file_offset, SEEK_SET);
    put(sink, sink_file(sink), bytes, size);
}

// libsndfile's offsets know nothing of the reserved room.
static void put_at(Sink* sink, int64_t offset, const uint8_t* bytes, size_t size) {
    const size_t before_room =
        offset < sink->room_offset ? smaller(size, (size_t)(sink->room_offset - offset)) : 0;
    if (before_room > 0) {
        sink_patch(sink, offset, bytes, before_room);
    }
    sink_patch(sink, offset + (int64_t)before_room + sink->room_bytes, bytes + before_room,
               size - before_room);
    if (offset + (int64_t)size > sink->size) {
        sink->size = offset + (int64_t)size;
    }
}

static sf_count_t virtual_size(void* context) {
    return ((const Sink*)context)->size;
}

static sf_count_t virtual_position(void* context) {
    return ((const Sink*)context)->position;
}

static sf_count_t virtual_move(sf_count_t offset, int whence, void* context) {
    Sink* sink = context;
    sink->position = offset + (whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? sink->position
                                                    : sink->size);
    return sink->position;
}

static sf_count_t virtual_write(const void* bytes, sf_count_t size, void* context) {
    Sink* sink = context;
    if (!sink->is_sealed && !sink->is_streaming) {
        put_at(sink, sink->position, bytes, (size_t)size);
    } else if (!sink->is_sealed && sink->position == sink->size) {
        put(sink, sink->target->fd, bytes, (size_t)size);
        sink->size += size;
    }
    sink->position += size;
    return size;
}

SNDFILE* sink_open_sndfile(Sink* sink, SF_INFO* info) {
    SF_VIRTUAL_IO io = {virtual_size, virtual_move, NULL, virtual_write, virtual_position};
    return sf_open_virtual(&io, SFM_WRITE, info, sink);
}

void sink_reserve(Sink* sink, int64_t offset, size_t size) {
    sink->room_offset = offset;
    sink->room_bytes = (int64_t)size;
}

void sink_truncate(Sink* sink) {
    sink->size = sink->position;
    if (ftruncate(sink_file(sink), sink->size + sink->room_bytes) != 0 && !sink->error) {
        sink->error = errno;
    }
}

void sink_read_back(Sink* sink, void* bytes, size_t size) {
    if (pread(sink->scratch, bytes, size, 0) != (ssize_t)size && !sink->error) {
        sink->error = EIO;
    }
}

void sink_stream(Sink* sink, const void* bytes, size_t size) {
    put(sink, sink->target->fd, bytes, size);
    sink->is_streaming = true;
}

bool sink_waits_in_scratch(const Sink* sink) {
    return sink->target->is_scratch || (sink->scratch >= 0 && !sink->is_streaming);
}

bool sink_check(const Sink* sink, Failure* failure) {
    if (sink->error) {
        failure_set(failure, "%s: %s", sink->target->name, strerror(sink->error));
        if (sink_waits_in_scratch(sink)) {
            scratch_take_blame(failure);
        }
    }
    return !sink->error;
}

bool sink_flush(Sink* sink, Failure* failure) {
    if (sink->scratch < 0) {
        lseek(sink->target->fd, 0, SEEK_END);
    }
    return sink->scratch < 0 || sink->is_streaming ||
           target_copy(sink->target, sink->scratch, failure);
}
