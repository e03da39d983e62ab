#include "audio/wav_output.h"

#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    RIFF_HEADER_BYTES = 12,
    DS64_CHUNK_BYTES = 36,
};

void wav_start_stream(Sink* sink, const uint8_t* chunks, size_t size) {
    static const uint8_t open_ended_data[] = {'d', 'a', 't', 'a', 0xFF, 0xFF, 0xFF, 0xFF};
    const size_t header_size = (size_t)sink->size - sizeof open_ended_data;
    uint8_t* header = allocate(header_size, 1);
    sink_read_back(sink, header, header_size);
    store_little_endian(header + 4, 4, UINT32_MAX);
    sink_stream(sink, header, header_size);
    sink_stream(sink, chunks, size);
    sink_stream(sink, open_ended_data, sizeof open_ended_data);
    free(header);
}

void wav_allow_growth(Sink* sink) {
    sink_reserve(sink, RIFF_HEADER_BYTES, DS64_CHUNK_BYTES);
}

static void put_number(Sink* sink, int64_t file_offset, size_t size, uint64_t number) {
    uint8_t bytes[8];
    store_little_endian(bytes, size, number);
    sink_patch(sink, file_offset, bytes, size);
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
        sink_patch(sink, 0, "RF64\xFF\xFF\xFF\xFF", 8);
        put_number(sink, data.offset + sink->room_bytes - 4, 4, UINT32_MAX);
    }
    sink_patch(sink, RIFF_HEADER_BYTES, chunk, sizeof chunk);
}

void wav_finish(Sink* sink, WavData data, const uint8_t* chunks, size_t size) {
    if (sink->is_streaming) {
        return;
    }
    const int64_t end = sink->room_bytes + sink->size + (sink->size & 1);
    sink_patch(sink, sink->room_bytes + sink->size, "", sink->size & 1);
    sink_patch(sink, end, chunks, size);
    sink->size = end - sink->room_bytes + (int64_t)size;
    const uint64_t riff_bytes = (uint64_t)end + size - 8;
    put_number(sink, data.is_rf64 ? 20 : 4, data.is_rf64 ? 8 : 4, riff_bytes);
    if (sink->room_bytes > 0) {
        fill_room(sink, riff_bytes, data);
    }
}
