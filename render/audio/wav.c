#include "audio/wav.h"

#include "base/files.h"

#include <string.h>

enum {
    RIFF_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
};

static bool read_chunk(Source* source, uint64_t offset, WavChunk* chunk) {
    uint8_t header[CHUNK_HEADER_BYTES] = {0};
    const bool is_whole = source_read(source, offset, header, sizeof header) == sizeof header;
    *chunk = (WavChunk){"", offset + sizeof header, load_little_endian(header + 4, 4)};
    for (size_t i = 0; i < 4 && g_ascii_isprint(header[i]); ++i) {
        chunk->id[i] = (char)header[i];
    }
    return is_whole && strlen(chunk->id) == 4;
}

uint8_t* wav_add_chunk(GByteArray* chunks, const char* id, const void* body, size_t size) {
    const size_t total = CHUNK_HEADER_BYTES + size + (size & 1);
    g_byte_array_set_size(chunks, chunks->len + total);
    uint8_t* chunk = memset(chunks->data + chunks->len - total, 0, total);
    memcpy(chunk, id, 4);
    store_little_endian(chunk + 4, 4, size);
    return body ? memcpy(chunk + CHUNK_HEADER_BYTES, body, size) : chunk + CHUNK_HEADER_BYTES;
}

bool wav_next_chunk(Source* source, WavChunk* chunk) {
    const uint64_t offset =
        chunk->offset ? chunk->offset + chunk->size + (chunk->size & 1) : RIFF_HEADER_BYTES;
    return chunk->size != WAV_UNTIL_END && read_chunk(source, offset, chunk);
}

static void read_format(Source* source, const WavChunk* chunk, WavLayout* layout) {
    uint8_t body[26] = {0};
    source_read(source, chunk->offset, body, chunk->size < sizeof body ? chunk->size : sizeof body);
    uint64_t format = load_little_endian(body, 2);
    layout->channel_count = (unsigned)load_little_endian(body + 2, 2);
    layout->rate_hz = (int)MIN(load_little_endian(body + 4, 4), INT_MAX);
    const unsigned frame_bytes = (unsigned)load_little_endian(body + 12, 2);
    const unsigned bits = (unsigned)load_little_endian(body + 14, 2);
    layout->valid_bits = bits;
    layout->is_extensible = format == WAV_EXTENSIBLE;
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
    layout->is_float = format == WAV_FLOAT;
    layout->is_linear =
        fits && (format == WAV_PCM || (layout->is_float && (bits == 32 || bits == 64)));
}

// What writers put in a header that they cannot come back to: ffmpeg, arecord, sox, GStreamer.
static bool is_placeholder(uint64_t size) {
    return size == UINT32_MAX || (size >= 0x7FFF0000 && size <= 0x80000000);
}

// Whether more audio follows the stated data, rather than nothing, a chunk or an ID3 tag.
static bool audio_follows(Source* source, WavChunk data, uint64_t riff_end) {
    const uint64_t end = data.offset + data.size;
    if ((data.size > 0 && riff_end > end + 1 && riff_end <= source->size) ||
        end + CHUNK_HEADER_BYTES > source->size || source_holds(source, end, "ID3 TAG RIFF")) {
        return false;
    }
    return !wav_next_chunk(source, &data) || data.offset + data.size > source->size;
}

static void measure_data(Source* source, WavChunk data, uint64_t riff_end, WavLayout* layout) {
    layout->data_offset = data.offset;
    layout->data_bytes = data.size;
    if (source->pipe || data.offset + data.size > source->size) {
        if (data.size == 0 || is_placeholder(data.size)) {
            layout->data_bytes = WAV_UNTIL_END;
        }
    } else if (audio_follows(source, data, riff_end)) {
        layout->data_bytes = WAV_UNTIL_END;
        layout->is_unfinished = !is_placeholder(data.size);
    }
}

bool wav_read_form(Source* source, WavChunk form, WavLayout* layout) {
    *layout = (WavLayout){0};
    if (!is_among(form.id, "RIFF RF64") || !source_holds(source, form.offset, "WAVE")) {
        return false;
    }
    uint64_t riff_bytes = form.size;
    uint64_t long_data_bytes = UINT32_MAX;
    WavChunk chunk = {.offset = form.offset, .size = strlen("WAVE")};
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
    WavChunk form;
    read_chunk(source, 0, &form);
    return wav_read_form(source, form, layout);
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
    float narrow = 0;
    double wide = 0;
    memcpy(&narrow, &(uint32_t){(uint32_t)bits}, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return size == sizeof(float) ? narrow : wide;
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
