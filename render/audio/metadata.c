#include "audio/metadata.h"

#include "audio/formats.h"
#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_AIFF_MARKER_BYTES = 40000, // libsndfile's header buffer is bounded
    MAX_CHUNK_BYTES = 64 << 20,
};

Metadata metadata_new(void) {
    return (Metadata){.leading = g_byte_array_new(), .trailing = g_byte_array_new()};
}

void metadata_release(Metadata* metadata) {
    for (size_t i = 0; i < COUNT_OF(metadata->tags); ++i) {
        free(metadata->tags[i]);
    }
    free(metadata->channel_map);
    free(metadata->markers);
    g_byte_array_unref(metadata->leading);
    g_byte_array_unref(metadata->trailing);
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
        marker->name[sizeof marker->name - 1] = '\0';
    }
}

void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count) {
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        const char* text = sf_get_string(file, tag);
        if (text && *text && !metadata->tags[tag]) {
            metadata->tags[tag] = text_new("%s", text);
        }
    }
    g_autofree int* map = allocate((size_t)channel_count, sizeof *map);
    if (sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map, channel_count * (int)sizeof *map)) {
        metadata->channel_map = g_steal_pointer(&map);
    }
    read_markers(metadata, file);
}

// These describe times and names, which cleaning leaves true. Peaks and checksums are not kept.
static bool is_worth_keeping(const WavChunk* chunk) {
    static const char* const kept[] = {"bext", "cue ", "smpl", "plst", "iXML", "axml",
                                       "cart", "id3 ", "ID3 ", "_PMX", "LIST", NULL};
    return g_strv_contains(kept, chunk->id) && chunk->size >= 4;
}

static void keep_chunk(Metadata* metadata, Source* source, const WavChunk* chunk) {
    const bool is_broadcast = memcmp(chunk->id, "bext", 4) == 0;
    GByteArray* chunks =
        is_broadcast && !metadata->is_from_wav ? metadata->leading : metadata->trailing;
    const size_t earlier_size = chunks->len;
    if (!is_worth_keeping(chunk) || earlier_size + chunk->size > MAX_CHUNK_BYTES) {
        metadata->has_huge_chunk |= is_worth_keeping(chunk);
        return;
    }
    uint8_t* body = wav_add_chunk(chunks, chunk->id, NULL, chunk->size);
    const bool is_list = memcmp(chunk->id, "LIST", 4) == 0;
    if (source_read(source, chunk->offset, body, chunk->size) < chunk->size ||
        (is_list && memcmp(body, "INFO", 4) != 0 && memcmp(body, "adtl", 4) != 0)) {
        g_byte_array_set_size(chunks, earlier_size);
        return;
    }
    metadata->has_broadcast_chunk |= is_broadcast;
    metadata->has_info_chunk |= is_list && memcmp(body, "INFO", 4) == 0;
    metadata->has_cue_chunk |= memcmp(chunk->id, "cue ", 4) == 0 && chunk->size > 4;
}

bool metadata_walk_wav(Metadata* metadata, Source* source, WavChunk* chunk) {
    for (size_t i = 0; i < WAV_MAX_CHUNKS && wav_next_chunk(source, chunk); ++i) {
        if (is_among(chunk->id, "data RIFF RF64")) {
            return true;
        }
        if (metadata) {
            keep_chunk(metadata, source, chunk);
        }
    }
    return false;
}

void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout) {
    metadata_walk_wav(metadata, source, &(WavChunk){0});
    if (!source->pipe) {
        metadata_walk_wav(metadata, source,
                          &(WavChunk){"", layout->data_offset, layout->data_bytes});
    }
    metadata->tag_file = (TagFile){source->file, .type = "wav"};
    metadata->wav_mask = layout->speaker_mask;
    metadata->is_from_wav = true; // from now on a chunk is too late to lead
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

static bool write_speakers(const Metadata* metadata, SNDFILE* file, const SF_INFO* info) {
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
           (speakers_write(file, mask) || speakers_write(file, speakers_with_back_pair(mask)));
}

static bool takes_markers(const Metadata* metadata, int format) {
    size_t size = 0;
    for (size_t i = 0; metadata->markers && i < metadata->markers->cue_count; ++i) {
        size += 8 + strlen(metadata->markers->cue_points[i].name);
    }
    return (format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF && size > 0 &&
           size <= MAX_AIFF_MARKER_BYTES;
}

bool metadata_write(const Metadata* metadata, SNDFILE* file, const SF_INFO* info) {
    const bool notes_speakers = write_speakers(metadata, file, info);
    const bool copies_tags =
        format_is_mpeg(info->format) && g_strcmp0(metadata->tag_file.type, "mp3") == 0;
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST && !copies_tags; ++tag) {
        if (metadata->tags[tag]) {
            sf_set_string(file, tag, metadata->tags[tag]);
        }
    }
    if (takes_markers(metadata, info->format)) {
        sf_command(file, SFC_SET_CUE, metadata->markers, sizeof(Markers));
    }
    return notes_speakers;
}

void metadata_warn_of_losses(const Metadata* metadata, int format, const char* name,
                             Warnings* warnings) {
    if (metadata->has_huge_chunk) {
        WARN(warnings, "%s: metadata past %d MiB is left out", name, MAX_CHUNK_BYTES >> 20);
    }
    if (format_is_wav(format)) {
        return;
    }
    if ((metadata->markers || metadata->has_cue_chunk) && !takes_markers(metadata, format)) {
        WARN(warnings, "%s: the markers are left out; a WAV output keeps them", name);
    }
    if (metadata->has_broadcast_chunk) {
        WARN(warnings, "%s: the BWF time reference is left out; a WAV output keeps it", name);
    }
}
