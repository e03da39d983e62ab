#include "audio/wav.h"

#include "base/files.h"

#include <string.h>

enum {
    RIFF_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    FORMAT_PCM = 1,
    FORMAT_FLOAT = 3,
    FORMAT_EXTENSIBLE = 0xFFFE,
};

static bool is_chunk_id(const uint8_t* id) {
    for (size_t i = 0; i < 4; ++i) {
        if (id[i] < ' ' || id[i] > '~') {
            return false;
        }
    }
    return true;
}

static bool read_chunk(Source* source, uint64_t offset, WavChunk* chunk) {
    uint8_t header[CHUNK_HEADER_BYTES];
    if (source_read(source, offset, header, sizeof header) != sizeof header ||
        !is_chunk_id(header)) {
        return false;
    }
    memcpy(chunk->id, header, sizeof chunk->id);
    chunk->offset = offset + sizeof header;
    chunk->size = load_little_endian(header + 4, 4);
    return true;
}

bool wav_next_chunk(Source* source, WavChunk* chunk) {
    const uint64_t offset =
        chunk->offset ? chunk->offset + chunk->size + (chunk->size & 1) : RIFF_HEADER_BYTES;
    return read_chunk(source, offset, chunk);
}

static void read_format(Source* source, const WavChunk* chunk, WavLayout* layout) {
    uint8_t body[26] = {0};
    source_read(source, chunk->offset, body, chunk->size < sizeof body ? chunk->size : sizeof body);
    uint64_t format = load_little_endian(body, 2);
    layout->channel_count = (unsigned)load_little_endian(body + 2, 2);
    layout->rate_hz = (uint32_t)load_little_endian(body + 4, 4);
    const unsigned frame_bytes = (unsigned)load_little_endian(body + 12, 2);
    const unsigned bits = (unsigned)load_little_endian(body + 14, 2);
    layout->valid_bits = bits;
    layout->is_extensible = format == FORMAT_EXTENSIBLE;
    if (layout->is_extensible) {
        const unsigned valid_bits = (unsigned)load_little_endian(body + 18, 2);
        layout->valid_bits = valid_bits > 0 && valid_bits < bits ? valid_bits : bits;
        layout->speaker_mask = (uint32_t)load_little_endian(body + 20, 4);
        format = load_little_endian(body + 24, 2);
    }
    const unsigned slot = layout->channel_count ? frame_bytes / layout->channel_count : 0;
    const bool fits = slot >= 1 && slot <= 8 && slot * layout->channel_count == frame_bytes &&
                      (slot == (bits + 7) / 8 || (slot == 4 && bits == 24));
    layout->slot_bytes = slot;
    layout->is_float = format == FORMAT_FLOAT;
    layout->is_linear =
        fits && (format == FORMAT_PCM || (layout->is_float && (bits == 32 || bits == 64)));
}

// What writers put in a header that they cannot come back to: ffmpeg, arecord, sox, GStreamer.
static bool is_placeholder(uint64_t size) {
    return size == UINT32_MAX || (size >= 0x7FFF0000 && size <= 0x80000000);
}

// Whether more audio follows the stated data, rather than nothing, a chunk or an ID3 tag.
static bool audio_follows(Source* source, WavChunk data, uint64_t riff_end) {
    const uint64_t end = data.offset + data.size;
    uint8_t next[CHUNK_HEADER_BYTES];
    if ((data.size > 0 && riff_end > end + 1 && riff_end <= source->size) ||
        source_read(source, end, next, sizeof next) != sizeof next) {
        return false;
    }
    if (memcmp(next, "ID3", 3) == 0 || memcmp(next, "TAG", 3) == 0 ||
        memcmp(next, "RIFF", 4) == 0) {
        return false;
    }
    return !wav_next_chunk(source, &data) || data.offset + data.size > source->size;
}

static void measure_data(Source* source, WavChunk data, uint64_t riff_end, WavLayout* layout) {
    layout->data_offset = data.offset;
    layout->data_bytes = data.size;
    if (source->pipe >= 0) {
        if (data.size == 0 || is_placeholder(data.size)) {
            layout->data_bytes = WAV_UNTIL_END;
        }
    } else if (data.offset + data.size > source->size) {
        if (is_placeholder(data.size)) {
            layout->data_bytes = WAV_UNTIL_END;
        }
    } else if (audio_follows(source, data, riff_end)) {
        layout->data_bytes = WAV_UNTIL_END;
        layout->is_unfinished = !is_placeholder(data.size);
    }
}

bool wav_is_form(const WavChunk* chunk) {
    return memcmp(chunk->id, "RIFF", 4) == 0 || memcmp(chunk->id, "RF64", 4) == 0;
}

bool wav_read_form(Source* source, WavChunk form, WavLayout* layout) {
    *layout = (WavLayout){0};
    char type[4];
    if (!wav_is_form(&form) || source_read(source, form.offset, type, sizeof type) != sizeof type ||
        memcmp(type, "WAVE", sizeof type) != 0) {
        return false;
    }
    uint64_t riff_bytes = form.size;
    uint64_t long_data_bytes = UINT32_MAX;
    WavChunk chunk = {.offset = form.offset, .size = sizeof type};
    for (size_t i = 0; i < WAV_MAX_CHUNKS && wav_next_chunk(source, &chunk); ++i) {
        if (memcmp(chunk.id, "fmt ", 4) == 0) {
            read_format(source, &chunk, layout);
        } else if (memcmp(chunk.id, "ds64", 4) == 0) {
            uint8_t sizes[16] = {0};
            source_read(source, chunk.offset, sizes, sizeof sizes);
            riff_bytes = load_little_endian(sizes, 7);
            long_data_bytes = load_little_endian(sizes + 8, 7);
        } else if (memcmp(chunk.id, "data", 4) == 0) {
            chunk.size = chunk.size == UINT32_MAX ? long_data_bytes : chunk.size;
            measure_data(source, chunk, form.offset + riff_bytes, layout);
            return true;
        }
    }
    return false;
}

bool wav_read_layout(Source* source, WavLayout* layout) {
    *layout = (WavLayout){0};
    WavChunk form;
    return read_chunk(source, 0, &form) && wav_read_form(source, form, layout);
}

bool wav_is_ambiguous(const WavLayout* layout) {
    return layout->is_linear && !layout->is_float && layout->slot_bytes == 4 &&
           layout->valid_bits == 24;
}

static size_t read_data(Source* source, const WavLayout* layout, uint64_t offset, uint8_t* bytes,
                        size_t size) {
    const uint64_t left = offset < layout->data_bytes ? layout->data_bytes - offset : 0;
    return source_read(source, layout->data_offset + offset, bytes, left < size ? left : size);
}

bool wav_find_justification(Source* source, WavLayout* layout, Failure* failure) {
    bool low_byte_used = false;
    bool high_byte_used = false;
    uint8_t bytes[1 << 14];
    size_t evidence = 0;
    size_t size = sizeof bytes;
    for (uint64_t offset = 0; size == sizeof bytes && evidence < (1 << 20); offset += size) {
        size = read_data(source, layout, offset, bytes, sizeof bytes);
        for (const uint8_t* slot = bytes; slot + 4 <= bytes + size; slot += 4) {
            low_byte_used |= slot[0] != 0;
            high_byte_used |= slot[3] != 0 && !(slot[3] == 0xFF && slot[2] >= 0x80);
            evidence += load_little_endian(slot, 4) != 0;
        }
    }
    layout->is_right_justified = low_byte_used && !high_byte_used;
    if (low_byte_used && high_byte_used) {
        layout->valid_bits = 32;
        return layout->is_extensible ||
               FAIL(failure, "its header says 24-bit but its samples fill 32 bits, as in old Cool "
                             "Edit float files; save it again as an ordinary WAV");
    }
    return true;
}

static double decode_sample(const WavLayout* layout, const uint8_t* slot) {
    if (layout->slot_bytes == 1) {
        return (slot[0] - 128) / 128.0;
    }
    const size_t size = layout->is_right_justified ? 3 : layout->slot_bytes;
    const uint64_t bits = load_little_endian(slot, size);
    if (!layout->is_float) {
        return (double)(int64_t)(bits << (64 - 8 * size)) * 0x1p-63;
    }
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return size == sizeof(float) ? narrow.value : wide.value;
}

size_t wav_read_frames(Source* source, const WavLayout* layout, uint64_t first_frame,
                       double* samples, size_t frame_count) {
    // No slot is wider than a double, so the bytes can be widened in place, from the back.
    const size_t frame_bytes = (size_t)layout->slot_bytes * layout->channel_count;
    uint8_t* bytes = (uint8_t*)samples;
    const size_t count =
        read_data(source, layout, first_frame * frame_bytes, bytes, frame_count * frame_bytes) /
        frame_bytes;
    for (size_t i = count * layout->channel_count; i-- > 0;) {
        samples[i] = decode_sample(layout, bytes + i * layout->slot_bytes);
    }
    return count;
}
