#include "audio/sink.h"

#include "audio/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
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

static int seekable_fd(const Sink* sink) {
    return sink->scratch >= 0 ? sink->scratch : sink->target->fd;
}

static void put(Sink* sink, int fd, const void* bytes, size_t size) {
    if (!sink->error && !write_all(fd, bytes, size)) {
        sink->error = errno;
    }
}

static void put_at(Sink* sink, int64_t offset, const void* bytes, size_t size) {
    lseek(seekable_fd(sink), offset, SEEK_SET);
    put(sink, seekable_fd(sink), bytes, size);
    if (offset + (int64_t)size > sink->size) {
        sink->size = offset + (int64_t)size;
    }
    if (offset == 0 && size >= 4) {
        sink->is_rf64 = memcmp(bytes, "RF64", 4) == 0;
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

void sink_stream_wav(Sink* sink, const uint8_t* chunks, size_t size) {
    static const uint8_t open_ended_data[] = {'d', 'a', 't', 'a', 0xFF, 0xFF, 0xFF, 0xFF};
    const size_t header_size = (size_t)sink->size - sizeof open_ended_data;
    uint8_t* header = allocate(header_size, 1);
    if (pread(sink->scratch, header, header_size, 0) != (ssize_t)header_size && !sink->error) {
        sink->error = EIO;
    }
    store_little_endian(header + 4, 4, UINT32_MAX);
    put(sink, sink->target->fd, header, header_size);
    put(sink, sink->target->fd, chunks, size);
    put(sink, sink->target->fd, open_ended_data, sizeof open_ended_data);
    free(header);
    sink->is_streaming = true;
}

void sink_extend_wav(Sink* sink, const uint8_t* chunks, size_t size) {
    if (size == 0 || sink->is_streaming) {
        return;
    }
    put_at(sink, sink->size + (sink->size & 1), chunks, size);
    uint8_t riff_size[8];
    store_little_endian(riff_size, sizeof riff_size, (uint64_t)sink->size - 8);
    put_at(sink, sink->is_rf64 ? 20 : 4, riff_size, sink->is_rf64 ? 8 : 4);
}

void sink_flush(Sink* sink) {
    if (sink->scratch < 0) {
        lseek(sink->target->fd, 0, SEEK_END);
        return;
    }
    uint8_t bytes[1 << 16];
    for (int64_t offset = 0; offset < sink->size && !sink->is_streaming && !sink->error;) {
        const ssize_t count = pread(sink->scratch, bytes, sizeof bytes, offset);
        if (count <= 0) {
            sink->error = EIO;
            return;
        }
        put(sink, sink->target->fd, bytes, (size_t)count);
        offset += count;
    }
}
