#include "audio/metadata.h"

#include "audio/formats.h"
#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_MARKERS = 2500,            // all that libsndfile reads
    MAX_AIFF_MARKER_BYTES = 40000, // libsndfile's header buffer is bounded
    MAX_CHUNK_BYTES = 64 << 20,
    CUE_POINT_BYTES = 24,
};

typedef SF_CUES_VAR(MAX_MARKERS) Markers;

struct Metadata {
    char* tags[SF_STR_LAST + 1];
    TagFile tag_file;
    int* channel_map; // as the file states it
    uint32_t speaker_mask;
    Markers* markers;
    bool has_info_chunk;
    bool has_cue_chunk;
    bool has_broadcast_chunk;
    bool has_huge_chunk;
    Chunks leading; // the BWF chunk, which editors look for ahead of the audio
    Chunks trailing;
};

Metadata* metadata_new(void) {
    return allocate(1, sizeof(Metadata));
}

void metadata_free(Metadata* metadata) {
    for (size_t i = 0; i < COUNT_OF(metadata->tags); ++i) {
        free(metadata->tags[i]);
    }
    free(metadata->channel_map);
    free(metadata->markers);
    free(metadata->leading.bytes);
    free(metadata->trailing.bytes);
    free(metadata);
}

// Returns the zeroed body of a new chunk.
static uint8_t* add_chunk(Chunks* chunks, const char* id, size_t size) {
    const size_t total = 8 + size + (size & 1);
    chunks->bytes = reallocate(chunks->bytes, chunks->size + total, 1);
    uint8_t* chunk = memset(chunks->bytes + chunks->size, 0, total);
    chunks->size += total;
    memcpy(chunk, id, 4);
    store_little_endian(chunk + 4, 4, size);
    return chunk + 8;
}

static size_t marker_name_length(const SF_CUE_POINT* marker) {
    return strnlen(marker->name, sizeof marker->name - 1);
}

// libsndfile writes markers without their names to WAV, and none to RF64.
static void add_marker_chunks(Chunks* chunks, const Markers* markers) {
    uint8_t* cue = add_chunk(chunks, "cue ", 4 + CUE_POINT_BYTES * (size_t)markers->cue_count);
    store_little_endian(cue, 4, markers->cue_count);
    for (size_t i = 0; i < markers->cue_count; ++i) {
        const SF_CUE_POINT* marker = &markers->cue_points[i];
        uint8_t* point = cue + 4 + CUE_POINT_BYTES * i;
        store_little_endian(point, 4, (uint32_t)marker->indx);
        store_little_endian(point + 4, 4, marker->sample_offset);
        memcpy(point + 8, (const char[]){'d', 'a', 't', 'a'}, 4);
        store_little_endian(point + 20, 4, marker->sample_offset);
    }
    const size_t list = chunks->size;
    memcpy(add_chunk(chunks, "LIST", 4), (const char[]){'a', 'd', 't', 'l'}, 4);
    for (size_t i = 0; i < markers->cue_count; ++i) {
        const SF_CUE_POINT* marker = &markers->cue_points[i];
        uint8_t* label = add_chunk(chunks, "labl", 4 + marker_name_length(marker) + 1);
        store_little_endian(label, 4, (uint32_t)marker->indx);
        memcpy(label + 4, marker->name, marker_name_length(marker));
    }
    store_little_endian(chunks->bytes + list + 4, 4, chunks->size - list - 8);
}

static void read_markers(Metadata* metadata, SNDFILE* file) {
    uint32_t count = 0;
    if (!sf_command(file, SFC_GET_CUE_COUNT, &count, sizeof count) || count == 0) {
        return;
    }
    metadata->markers = allocate(1, sizeof(Markers));
    sf_command(file, SFC_GET_CUE, metadata->markers, sizeof(Markers));
    for (size_t i = 0; i < metadata->markers->cue_count; ++i) {
        SF_CUE_POINT* marker = &metadata->markers->cue_points[i];
        marker->name[marker_name_length(marker)] = '\0';
    }
    if (!metadata->has_cue_chunk) {
        add_marker_chunks(&metadata->trailing, metadata->markers);
    }
}

void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count) {
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        const char* text = sf_get_string(file, tag);
        if (text && *text && !metadata->tags[tag]) {
            metadata->tags[tag] = text_new("%s", text);
        }
    }
    int* map = allocate((size_t)channel_count, sizeof *map);
    if (sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map, channel_count * (int)sizeof *map)) {
        metadata->channel_map = map;
    } else {
        free(map);
    }
    read_markers(metadata, file);
}

// These describe times and names, which cleaning leaves true. Peaks and checksums are not kept.
static bool is_worth_keeping(const WavChunk* chunk) {
    static const char* const kept[] = {"bext", "cue ", "smpl", "plst", "iXML", "axml",
                                       "cart", "id3 ", "ID3 ", "_PMX", "LIST"};
    for (size_t i = 0; i < COUNT_OF(kept); ++i) {
        if (memcmp(chunk->id, kept[i], 4) == 0) {
            return chunk->size >= 4;
        }
    }
    return false;
}

void metadata_read_wav_chunk(Metadata* metadata, Source* source, const WavChunk* chunk,
                             bool is_late) {
    const bool is_broadcast = memcmp(chunk->id, "bext", 4) == 0;
    Chunks* chunks = is_broadcast && !is_late ? &metadata->leading : &metadata->trailing;
    const size_t earlier_size = chunks->size;
    if (!is_worth_keeping(chunk) || earlier_size + chunk->size > MAX_CHUNK_BYTES) {
        metadata->has_huge_chunk |= is_worth_keeping(chunk);
        return;
    }
    uint8_t* body = add_chunk(chunks, chunk->id, chunk->size);
    const bool is_list = memcmp(chunk->id, "LIST", 4) == 0;
    if (source_read(source, chunk->offset, body, chunk->size) < chunk->size ||
        (is_list && memcmp(body, "INFO", 4) != 0 && memcmp(body, "adtl", 4) != 0)) {
        chunks->size = earlier_size;
        return;
    }
    metadata->has_broadcast_chunk |= is_broadcast;
    metadata->has_info_chunk |= is_list && memcmp(body, "INFO", 4) == 0;
    metadata->has_cue_chunk |= memcmp(chunk->id, "cue ", 4) == 0 && chunk->size > 4;
}

void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout) {
    metadata->tag_file = (TagFile){source->file, "wav"};
    WavChunk chunk = {0};
    for (size_t i = 0; i < WAV_MAX_CHUNKS && wav_next_chunk(source, &chunk); ++i) {
        if (chunk.offset != layout->data_offset) {
            metadata_read_wav_chunk(metadata, source, &chunk, false);
        } else if (source->pipe >= 0 || layout->data_bytes > source->size) {
            return;
        } else {
            chunk.size = layout->data_bytes;
        }
    }
}

void metadata_set_tag_file(Metadata* metadata, TagFile file) {
    metadata->tag_file = file.type ? file : metadata->tag_file;
}

TagFile metadata_tag_file(const Metadata* metadata) {
    return metadata->tag_file;
}

Speakers metadata_stated_speakers(const Metadata* metadata, const SF_INFO* info) {
    if ((info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_FLAC) {
        return metadata->channel_map ? speakers_of_map(metadata->channel_map, info->channels)
                                     : (Speakers){0};
    }
    const long mask = info->channels > 2 ? tags_channel_mask(metadata->tag_file) : -1;
    return mask < 0 ? speakers_of_flac(info->channels)
                    : speakers_of_mask((uint32_t)mask, info->channels);
}

void metadata_set_speakers(Metadata* metadata, uint32_t mask) {
    metadata->speaker_mask = mask;
}

uint32_t metadata_speakers(const Metadata* metadata) {
    return metadata->speaker_mask;
}

static bool write_mask(SNDFILE* file, uint32_t mask, int channel_count) {
    int map[MAX_SPEAKERS];
    speakers_fill_map(mask, map);
    return sf_command(file, SFC_SET_CHANNEL_MAP_INFO, map, channel_count * (int)sizeof *map);
}

bool metadata_write_speakers(const Metadata* metadata, SNDFILE* file, const SF_INFO* info) {
    const int type = info->format & SF_FORMAT_TYPEMASK;
    const uint32_t mask = metadata->speaker_mask;
    if (!mask && metadata->channel_map) {
        sf_command(file, SFC_SET_CHANNEL_MAP_INFO, metadata->channel_map,
                   info->channels * (int)sizeof(int));
    }
    if (!mask || type == SF_FORMAT_FLAC || type == SF_FORMAT_OGG) {
        return true;
    }
    return type != SF_FORMAT_W64 &&
           (write_mask(file, mask, info->channels) ||
            write_mask(file, speakers_with_back_pair(mask), info->channels));
}

static bool markers_fit_aiff(const Metadata* metadata) {
    if (!metadata->markers) {
        return false;
    }
    size_t size = 0;
    for (size_t i = 0; i < metadata->markers->cue_count; ++i) {
        size += 8 + marker_name_length(&metadata->markers->cue_points[i]);
    }
    return size <= MAX_AIFF_MARKER_BYTES;
}

void metadata_write(const Metadata* metadata, SNDFILE* file, const SF_INFO* info) {
    const int type = info->format & SF_FORMAT_TYPEMASK;
    const char* source_type = metadata->tag_file.type ? metadata->tag_file.type : "";
    const bool copies_tags = (format_is_wav(type) && metadata->has_info_chunk) ||
                             (type == MP3_TYPE && strcmp(source_type, "mp3") == 0);
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST && !copies_tags; ++tag) {
        if (metadata->tags[tag]) {
            sf_set_string(file, tag, metadata->tags[tag]);
        }
    }
    if (type == SF_FORMAT_AIFF && markers_fit_aiff(metadata)) {
        sf_command(file, SFC_SET_CUE, metadata->markers, sizeof(Markers));
    }
}

Chunks metadata_leading_chunks(const Metadata* metadata) {
    return metadata->leading;
}

Chunks metadata_trailing_chunks(const Metadata* metadata) {
    return metadata->trailing;
}

Chunks metadata_new_id3_chunk(const Metadata* metadata) {
    const char* type = metadata->tag_file.type;
    size_t size = 0;
    void* tag = type && strcmp(type, "wav") != 0 ? tags_as_id3(metadata->tag_file, &size) : NULL;
    Chunks chunks = {0};
    if (tag) {
        memcpy(add_chunk(&chunks, "id3 ", size), tag, size);
    }
    free(tag);
    return chunks;
}

void metadata_warn_of_losses(const Metadata* metadata, int type, const char* name,
                             Warnings* warnings) {
    if (metadata->has_huge_chunk) {
        WARN(warnings, "%s: metadata past %d MiB is left out", name, MAX_CHUNK_BYTES >> 20);
    }
    if (format_is_wav(type)) {
        return;
    }
    if ((metadata->markers || metadata->has_cue_chunk) &&
        !(type == SF_FORMAT_AIFF && markers_fit_aiff(metadata))) {
        WARN(warnings, "%s: the markers are left out; a WAV output keeps them", name);
    }
    if (metadata->has_broadcast_chunk) {
        WARN(warnings, "%s: the BWF time reference is left out; a WAV output keeps it", name);
    }
}
