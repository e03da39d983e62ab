#include "audio/metadata.h"

#include "audio/formats.h"
#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_MARKERS = 2500,            // all that libsndfile reads
    MAX_AIFF_MARKER_BYTES = 40000, // libsndfile's header buffer is bounded
    MAX_CHUNK_BYTES = 4 << 20,
    MAX_CHUNKS = 10000,
    CUE_POINT_BYTES = 24,
};

static const char flac_mask_key[] = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=";

typedef SF_BROADCAST_INFO_VAR(8192) Broadcast;
typedef SF_CUES_VAR(MAX_MARKERS) Markers;

struct Metadata {
    char* tags[SF_STR_LAST + 1];
    bool has_broadcast;
    Broadcast broadcast;
    int* channel_map; // as the file states it
    uint32_t speaker_mask;
    RawTags surround_tags; // for a FLAC file whose speakers are not the usual ones
    Markers* markers;
    RawTags raw_tags;
    bool has_info_chunk;
    bool has_cue_chunk;
    uint8_t* chunks;
    size_t chunk_bytes;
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
    free(metadata->raw_tags.bytes);
    free(metadata->surround_tags.bytes);
    free(metadata->chunks);
    free(metadata);
}

// Returns the zeroed body of a new chunk.
static uint8_t* add_chunk(Metadata* metadata, const char* id, size_t size) {
    const size_t total = 8 + size + (size & 1);
    metadata->chunks = reallocate(metadata->chunks, metadata->chunk_bytes + total, 1);
    uint8_t* chunk = memset(metadata->chunks + metadata->chunk_bytes, 0, total);
    metadata->chunk_bytes += total;
    memcpy(chunk, id, 4);
    store_little_endian(chunk + 4, 4, size);
    return chunk + 8;
}

static size_t marker_name_length(const SF_CUE_POINT* marker) {
    return strnlen(marker->name, sizeof marker->name - 1);
}

// libsndfile writes markers without their names to WAV, and none to RF64.
static void add_marker_chunks(Metadata* metadata) {
    const Markers* markers = metadata->markers;
    uint8_t* cue = add_chunk(metadata, "cue ", 4 + CUE_POINT_BYTES * (size_t)markers->cue_count);
    store_little_endian(cue, 4, markers->cue_count);
    for (size_t i = 0; i < markers->cue_count; ++i) {
        const SF_CUE_POINT* marker = &markers->cue_points[i];
        uint8_t* point = cue + 4 + CUE_POINT_BYTES * i;
        store_little_endian(point, 4, (uint32_t)marker->indx);
        store_little_endian(point + 4, 4, marker->sample_offset);
        memcpy(point + 8, (const char[]){'d', 'a', 't', 'a'}, 4);
        store_little_endian(point + 20, 4, marker->sample_offset);
    }
    const size_t list = metadata->chunk_bytes;
    memcpy(add_chunk(metadata, "LIST", 4), (const char[]){'a', 'd', 't', 'l'}, 4);
    for (size_t i = 0; i < markers->cue_count; ++i) {
        const SF_CUE_POINT* marker = &markers->cue_points[i];
        uint8_t* label = add_chunk(metadata, "labl", 4 + marker_name_length(marker) + 1);
        store_little_endian(label, 4, (uint32_t)marker->indx);
        memcpy(label + 4, marker->name, marker_name_length(marker));
    }
    store_little_endian(metadata->chunks + list + 4, 4, metadata->chunk_bytes - list - 8);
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
        add_marker_chunks(metadata);
    }
}

void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count) {
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        const char* text = sf_get_string(file, tag);
        if (text && *text && !metadata->tags[tag]) {
            metadata->tags[tag] = text_new("%s", text);
        }
    }
    Broadcast* broadcast = &metadata->broadcast;
    metadata->has_broadcast =
        sf_command(file, SFC_GET_BROADCAST_INFO, broadcast, sizeof *broadcast);
    broadcast->coding_history[sizeof broadcast->coding_history - 1] = '\0';
    broadcast->coding_history_size = (uint32_t)strlen(broadcast->coding_history);

    int* map = allocate((size_t)channel_count, sizeof *map);
    if (sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map, channel_count * (int)sizeof *map)) {
        metadata->channel_map = map;
    } else {
        free(map);
    }
    read_markers(metadata, file);
}

static bool is_list(Source* source, const WavChunk* chunk, const char* wanted_type) {
    char type[4];
    return memcmp(chunk->id, "LIST", 4) == 0 && source_read(source, chunk->offset, type, 4) == 4 &&
           memcmp(type, wanted_type, 4) == 0;
}

// These describe times and names, which cleaning leaves true. Peaks and checksums are not kept.
static bool is_worth_keeping(Source* source, const WavChunk* chunk) {
    static const char* const kept[] = {"cue ", "smpl", "plst", "iXML", "axml",
                                       "cart", "id3 ", "ID3 ", "_PMX"};
    for (size_t i = 0; i < COUNT_OF(kept); ++i) {
        if (memcmp(chunk->id, kept[i], 4) == 0) {
            return true;
        }
    }
    return is_list(source, chunk, "adtl") || is_list(source, chunk, "INFO");
}

void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout) {
    WavChunk chunk = {0};
    for (size_t i = 0; i < MAX_CHUNKS && wav_next_chunk(source, &chunk); ++i) {
        if (chunk.offset == layout->data_offset) {
            if (source->pipe >= 0 || layout->data_bytes > source->size) {
                return;
            }
            chunk.size = layout->data_bytes;
        } else if (chunk.offset + chunk.size <= source->size &&
                   metadata->chunk_bytes + chunk.size <= MAX_CHUNK_BYTES &&
                   is_worth_keeping(source, &chunk)) {
            source_read(source, chunk.offset, add_chunk(metadata, chunk.id, chunk.size),
                        chunk.size);
            metadata->has_info_chunk |= is_list(source, &chunk, "INFO");
            metadata->has_cue_chunk |= memcmp(chunk.id, "cue ", 4) == 0 && chunk.size > 4;
        }
    }
}

void metadata_read_raw_tags(Metadata* metadata, Source* source, int type) {
    metadata->raw_tags = raw_tags_read(source, type);
}

const RawTags* metadata_raw_tags(const Metadata* metadata, int type) {
    if (metadata->raw_tags.type == type) {
        return &metadata->raw_tags;
    }
    return metadata->surround_tags.type == type ? &metadata->surround_tags : NULL;
}

Speakers metadata_stated_speakers(const Metadata* metadata, const SF_INFO* info) {
    if ((info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_FLAC) {
        return metadata->channel_map ? speakers_of_map(metadata->channel_map, info->channels)
                                     : (Speakers){0};
    }
    const RawTags* tags = &metadata->raw_tags;
    const size_t key_bytes = sizeof flac_mask_key - 1;
    const uint8_t* key =
        tags->bytes ? memmem(tags->bytes, tags->size, flac_mask_key, key_bytes) : NULL;
    if (!key || key < tags->bytes + 4) {
        return speakers_of_flac(info->channels);
    }
    // A comment follows its length, and has no end mark.
    const size_t size =
        smaller(load_little_endian(key - 4, 4), (size_t)(tags->bytes + tags->size - key));
    char comment[64] = "";
    memcpy(comment, key, smaller(size, sizeof comment - 1));
    return speakers_of_mask((uint32_t)strtoul(comment + key_bytes, NULL, 16), info->channels);
}

// libsndfile writes no comment of our choosing, so this takes the place of all of its own.
static RawTags make_surround_tags(const Metadata* metadata) {
    static const char* const names[SF_STR_LAST + 1] = {[SF_STR_TITLE] = "TITLE",
                                                       [SF_STR_COPYRIGHT] = "COPYRIGHT",
                                                       [SF_STR_SOFTWARE] = "SOFTWARE",
                                                       [SF_STR_ARTIST] = "ARTIST",
                                                       [SF_STR_COMMENT] = "COMMENT",
                                                       [SF_STR_DATE] = "DATE",
                                                       [SF_STR_ALBUM] = "ALBUM",
                                                       [SF_STR_LICENSE] = "LICENSE",
                                                       [SF_STR_TRACKNUMBER] = "TRACKNUMBER",
                                                       [SF_STR_GENRE] = "GENRE"};
    char* comments[COUNT_OF(names) + 1] = {
        text_new("%s0x%X", flac_mask_key, metadata->speaker_mask)};
    size_t count = 1;
    for (size_t tag = 0; tag < COUNT_OF(names); ++tag) {
        if (names[tag] && metadata->tags[tag]) {
            comments[count++] = text_new("%s=%s", names[tag], metadata->tags[tag]);
        }
    }
    const RawTags tags = raw_tags_of_comments(comments, count);
    for (size_t i = 0; i < count; ++i) {
        free(comments[i]);
    }
    return tags;
}

void metadata_set_speakers(Metadata* metadata, uint32_t mask, int channel_count) {
    metadata->speaker_mask = mask;
    if (mask && mask != speakers_of_flac(channel_count).mask) {
        metadata->surround_tags = make_surround_tags(metadata);
    }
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
    const bool copies_tags =
        metadata_raw_tags(metadata, type) || (format_is_wav(type) && metadata->has_info_chunk);
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST && !copies_tags; ++tag) {
        if (metadata->tags[tag]) {
            sf_set_string(file, tag, metadata->tags[tag]);
        }
    }
    if (metadata->has_broadcast && format_is_wav(type)) {
        Broadcast broadcast = metadata->broadcast;
        sf_command(file, SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast);
    }
    if (type == SF_FORMAT_AIFF && markers_fit_aiff(metadata)) {
        sf_command(file, SFC_SET_CUE, metadata->markers, sizeof(Markers));
    }
}

const uint8_t* metadata_wav_chunks(const Metadata* metadata, size_t* size) {
    *size = metadata->chunk_bytes;
    return metadata->chunks;
}

void metadata_warn_of_losses(const Metadata* metadata, int type, const char* name,
                             Warnings* warnings) {
    if (format_is_wav(type)) {
        return;
    }
    if ((metadata->markers || metadata->has_cue_chunk) &&
        !(type == SF_FORMAT_AIFF && markers_fit_aiff(metadata))) {
        WARN(warnings, "%s: the markers are left out; a WAV output keeps them", name);
    }
    if (metadata->has_broadcast) {
        WARN(warnings, "%s: the BWF time reference is left out; a WAV output keeps it", name);
    }
}
