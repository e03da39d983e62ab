#include "audio/wav_output.h"

#include "audio/formats.h"
#include "base/files.h"

#include <string.h>

enum {
    DS64_BYTES = 28,
    CUE_POINT_BYTES = 24,
};

static void add_format(GByteArray* header, const WavOutput* wav) {
    static const uint8_t guid_end[] = {0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71};
    const SF_INFO* info = wav->info;
    const Encoding* encoding = format_encoding(info->format);
    const uint32_t mask =
        info->channels > 2 ? wav->metadata->speaker_mask : wav->metadata->wav_mask;
    const uint64_t frame_bytes = (uint64_t)encoding->sample_bytes * (uint64_t)info->channels;
    const size_t size = mask ? 40 : encoding->wav_tag == WAV_PCM ? 16 : 18;
    uint8_t* body = wav_add_chunk(header, "fmt ", NULL, size);
    store_little_endian(body, 2, mask ? WAV_EXTENSIBLE : encoding->wav_tag);
    store_little_endian(body + 2, 2, (uint64_t)info->channels);
    store_little_endian(body + 4, 4, (uint64_t)info->samplerate);
    store_little_endian(body + 8, 4, (uint64_t)info->samplerate * frame_bytes);
    store_little_endian(body + 12, 2, frame_bytes);
    store_little_endian(body + 14, 2, 8 * encoding->sample_bytes);
    if (mask) {
        store_little_endian(body + 16, 2, size - 18);
        store_little_endian(body + 18, 2, 8 * encoding->sample_bytes);
        store_little_endian(body + 20, 4, mask);
        store_little_endian(body + 24, 4, encoding->wav_tag);
        memcpy(body + 30, guid_end, sizeof guid_end);
    }
}

static void add_info(GByteArray* chunks, const Metadata* metadata) {
    static const char* const ids[SF_STR_LAST + 1] = {
        [SF_STR_TITLE] = "INAM",  [SF_STR_COPYRIGHT] = "ICOP",   [SF_STR_SOFTWARE] = "ISFT",
        [SF_STR_ARTIST] = "IART", [SF_STR_COMMENT] = "ICMT",     [SF_STR_DATE] = "ICRD",
        [SF_STR_ALBUM] = "IPRD",  [SF_STR_TRACKNUMBER] = "ITRK", [SF_STR_GENRE] = "IGNR"};
    g_autoptr(GByteArray) list = g_byte_array_append(g_byte_array_new(), (const void*)"INFO", 4);
    for (size_t i = 0; i < COUNT_OF(ids); ++i) {
        if (ids[i] && metadata->tags[i]) {
            wav_add_chunk(list, ids[i], metadata->tags[i], strlen(metadata->tags[i]) + 1);
        }
    }
    if (list->len > 4) {
        wav_add_chunk(chunks, "LIST", list->data, list->len);
    }
}

static void add_markers(GByteArray* chunks, const Markers* markers) {
    g_autoptr(GByteArray) list = g_byte_array_append(g_byte_array_new(), (const void*)"adtl", 4);
    uint8_t* cue = wav_add_chunk(chunks, "cue ", NULL, 4 + CUE_POINT_BYTES * markers->cue_count);
    store_little_endian(cue, 4, markers->cue_count);
    for (size_t i = 0; i < markers->cue_count; ++i) {
        const SF_CUE_POINT* marker = &markers->cue_points[i];
        uint8_t* point = cue + 4 + CUE_POINT_BYTES * i;
        store_little_endian(point, 4, (uint32_t)marker->indx);
        store_little_endian(point + 4, 4, marker->sample_offset);
        memcpy(point + 8, (const char[]){'d', 'a', 't', 'a'}, 4);
        store_little_endian(point + 20, 4, marker->sample_offset);
        uint8_t* label = wav_add_chunk(list, "labl", NULL, 4 + strlen(marker->name) + 1);
        store_little_endian(label, 4, (uint32_t)marker->indx);
        memcpy(label + 4, marker->name, strlen(marker->name) + 1);
    }
    wav_add_chunk(chunks, "LIST", list->data, list->len);
}

// The input's own chunks, and new ones for what it had in another form.
static void add_trailing_chunks(GByteArray* chunks, const Metadata* metadata) {
    g_byte_array_append(chunks, metadata->trailing->data, metadata->trailing->len);
    if (metadata->markers && !metadata->has_cue_chunk) {
        add_markers(chunks, metadata->markers);
    }
    size_t size = 0;
    g_autofree void* tag = metadata->is_from_wav ? NULL : tags_as_id3(metadata->tag_file, &size);
    if (tag) {
        wav_add_chunk(chunks, "id3 ", tag, size);
    }
}

// EBU Tech 3306: the room for RF64's sizes stays a JUNK chunk unless they need it.
static GByteArray* new_header(const WavOutput* wav, uint64_t file_bytes, uint64_t frame_count) {
    const SF_INFO* info = wav->info;
    const Encoding* encoding = format_encoding(info->format);
    const uint64_t data_bytes = frame_count * (uint64_t)info->channels * encoding->sample_bytes;
    const bool is_rf64 =
        (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64 || file_bytes > UINT32_MAX;
    const bool has_sizes = file_bytes > 0 && !is_rf64;
    GByteArray* header = g_byte_array_new();
    uint8_t* form = wav_add_chunk(header, is_rf64 ? "RF64" : "RIFF", "WAVE", 4);
    store_little_endian(form - 4, 4, has_sizes ? file_bytes - 8 : UINT32_MAX);
    if (wav->may_grow) {
        uint8_t* sizes = wav_add_chunk(header, is_rf64 ? "ds64" : "JUNK", NULL, DS64_BYTES);
        store_little_endian(sizes, 8, file_bytes - 8);
        store_little_endian(sizes + 8, 8, data_bytes);
        store_little_endian(sizes + 16, 8, frame_count);
    }
    add_format(header, wav);
    if (encoding->wav_tag != WAV_PCM) {
        store_little_endian(wav_add_chunk(header, "fact", NULL, 4), 4,
                            MIN(frame_count, UINT32_MAX));
    }
    g_byte_array_append(header, wav->leading->data, wav->leading->len);
    uint8_t* data = wav_add_chunk(header, "data", NULL, 0);
    store_little_endian(data - 4, 4, has_sizes ? data_bytes : UINT32_MAX);
    return header;
}

void wav_start(WavOutput* wav, Window* window) {
    const Metadata* metadata = wav->metadata;
    wav->leading = g_byte_array_new();
    wav->early_chunk_bytes = metadata->trailing->len;
    if (!wav->is_bare) {
        g_byte_array_append(wav->leading, metadata->leading->data, metadata->leading->len);
        if (!metadata->has_info_chunk) {
            add_info(wav->leading, metadata);
        }
        if (window->is_stream) {
            add_trailing_chunks(wav->leading, metadata);
        }
    }
    g_autoptr(GByteArray) header = new_header(wav, 0, 0);
    window_write(header->data, header->len, window);
    window->start = header->len;
    window->size = window->position = 0;
}

bool wav_finish(const WavOutput* wav, Window* window, uint64_t frame_count) {
    if (window->is_stream) {
        return wav->is_bare || wav->metadata->trailing->len == wav->early_chunk_bytes;
    }
    g_autoptr(GByteArray) trailing = g_byte_array_new();
    add_trailing_chunks(trailing, wav->metadata);
    window->position = window->size;
    window_write("", window->size & 1, window);
    window_write(trailing->data, trailing->len, window);
    g_autoptr(GByteArray) header =
        new_header(wav, (uint64_t)(window->start + window->size), frame_count);
    window->position = -window->start;
    window_write(header->data, header->len, window);
    return true;
}
