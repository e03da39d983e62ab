#include "audio/sink.h"

#include "audio/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RIFF_HEADER_BYTES = 12,
    DS64_CHUNK_BYTES = 36,
};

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

static void put_in_file(Sink* sink, int64_t file_offset, const void* bytes, size_t size) {
    lseek(seekable_fd(sink), file_offset, SEEK_SET);
    put(sink, seekable_fd(sink), bytes, size);
}

// libsndfile's offsets know nothing of the room for a ds64 chunk.
static void put_at(Sink* sink, int64_t offset, const uint8_t* bytes, size_t size) {
    const size_t before_room =
        offset < RIFF_HEADER_BYTES ? smaller(size, (size_t)(RIFF_HEADER_BYTES - offset)) : 0;
    if (before_room > 0) {
        put_in_file(sink, offset, bytes, before_room);
    }
    put_in_file(sink, offset + (int64_t)before_room + sink->room_bytes, bytes + before_room,
                size - before_room);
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

void sink_allow_growth(Sink* sink) {
    sink->room_bytes = DS64_CHUNK_BYTES;
}

static void put_number(Sink* sink, int64_t file_offset, size_t size, uint64_t number) {
    uint8_t bytes[8];
    store_little_endian(bytes, size, number);
    put_in_file(sink, file_offset, bytes, size);
}

// EBU Tech 3306: the room stays a JUNK chunk unless the sizes need it.
static void fill_room(Sink* sink, uint64_t riff_bytes, WavData data) {
    const bool is_large = riff_bytes >= UINT32_MAX;
    uint8_t chunk[DS64_CHUNK_BYTES] = {'J', 'U', 'N', 'K', DS64_CHUNK_BYTES - 8};
    if (is_large) {
        memcpy(chunk, (const char[]){'d', 's', '6', '4'}, 4);
        store_little_endian(chunk + 8, 8, riff_bytes);
        store_little_endian(chunk + 16, 8, data.size_bytes);
        store_little_endian(chunk + 24, 8, data.frame_count);
        put_in_file(sink, 0, "RF64\xFF\xFF\xFF\xFF", 8);
        put_number(sink, data.offset + sink->room_bytes - 4, 4, UINT32_MAX);
    }
    put_in_file(sink, RIFF_HEADER_BYTES, chunk, sizeof chunk);
}

void sink_finish_wav(Sink* sink, WavData data, const uint8_t* chunks, size_t size) {
    if (sink->is_streaming) {
        return;
    }
    if (size > 0) {
        put_at(sink, sink->size + (sink->size & 1), chunks, size);
    }
    const uint64_t riff_bytes = (uint64_t)(sink->size + sink->room_bytes) - 8;
    put_number(sink, sink->is_rf64 ? 20 : 4, sink->is_rf64 ? 8 : 4, riff_bytes);
    if (sink->room_bytes > 0) {
        fill_room(sink, riff_bytes, data);
    }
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
