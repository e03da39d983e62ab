#include "audio/wav_output.h"

#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    RIFF_HEADER_BYTES = 12,
    DS64_CHUNK_BYTES = 36,
};

void wav_start_stream(Sink* sink, const WavExtras* extras) {
    static const uint8_t open_ended_data[] = {'d', 'a', 't', 'a', 0xFF, 0xFF, 0xFF, 0xFF};
    const size_t header_size = (size_t)sink->size - sizeof open_ended_data;
    uint8_t* header = allocate(header_size, 1);
    sink_read_back(sink, header, header_size);
    store_little_endian(header + 4, 4, UINT32_MAX);
    sink_stream(sink, header, header_size);
    sink_stream(sink, extras->leading.bytes, extras->leading.size);
    for (size_t i = 0; i < COUNT_OF(extras->trailing); ++i) {
        sink_stream(sink, extras->trailing[i].bytes, extras->trailing[i].size);
    }
    sink_stream(sink, open_ended_data, sizeof open_ended_data);
    free(header);
}

// The ds64 chunk comes first, be it libsndfile's or ours.
void wav_reserve(Sink* sink, const WavExtras* extras) {
    sink_reserve(sink, RIFF_HEADER_BYTES + (extras->is_rf64 ? DS64_CHUNK_BYTES : 0),
                 (extras->may_grow ? DS64_CHUNK_BYTES : 0) + extras->leading.size);
}

static void put_number(Sink* sink, int64_t file_offset, size_t size, uint64_t number) {
    uint8_t bytes[8];
    store_little_endian(bytes, size, number);
    sink_patch(sink, file_offset, bytes, size);
}

// EBU Tech 3306: the room stays a JUNK chunk unless the sizes need it.
static void fill_room(Sink* sink, uint64_t riff_bytes, int64_t data_offset, uint64_t data_bytes,
                      uint64_t frame_count) {
    const bool is_large = riff_bytes >= UINT32_MAX;
    uint8_t chunk[DS64_CHUNK_BYTES] = {'J', 'U', 'N', 'K', DS64_CHUNK_BYTES - 8};
    if (is_large) {
        memcpy(chunk, (const char[]){'d', 's', '6', '4'}, 4);
        store_little_endian(chunk + 8, 8, riff_bytes);
        store_little_endian(chunk + 16, 8, data_bytes);
        store_little_endian(chunk + 24, 8, frame_count);
        sink_patch(sink, 0, "RF64\xFF\xFF\xFF\xFF", 8);
        put_number(sink, data_offset + sink->room_bytes - 4, 4, UINT32_MAX);
    }
    sink_patch(sink, RIFF_HEADER_BYTES, chunk, sizeof chunk);
}

void wav_finish(Sink* sink, const WavExtras* extras, uint64_t data_bytes, uint64_t frame_count) {
    const Chunks leading = extras->leading;
    sink_patch(sink, sink->room_offset + sink->room_bytes - (int64_t)leading.size, leading.bytes,
               leading.size);
    sink_patch(sink, sink->room_bytes + sink->size, "", sink->size & 1);
    int64_t end = sink->room_bytes + sink->size + (sink->size & 1);
    for (size_t i = 0; i < COUNT_OF(extras->trailing); ++i) {
        sink_patch(sink, end, extras->trailing[i].bytes, extras->trailing[i].size);
        end += (int64_t)extras->trailing[i].size;
    }
    const uint64_t riff_bytes = (uint64_t)end - 8;
    put_number(sink, extras->is_rf64 ? 20 : 4, extras->is_rf64 ? 8 : 4, riff_bytes);
    if (extras->may_grow) {
        fill_room(sink, riff_bytes, extras->data_offset, data_bytes, frame_count);
    }
}
