#include "ffmpeg/losses.h"

#include "base/files.h"
#include "base/stale_tags.h"

#include <string.h>

bool tag_is_stale(const char* name, bool is_relevelled) {
    return tag_is_of_coding(name) || (is_relevelled && tag_is_gain(name)) ||
           is_among(name,
                    "encoder duration major_brand minor_version compatible_brands recorded_time");
}

Fate fate_of(const Container* container, const Stream* stream) {
    if (stream_is(stream, "audio")) {
        // What cannot be decoded is Apple's spatial sound, which only MOV is sure to take.
        const bool fits =
            stream->has_decoder || (stream->is_known && strcmp(container->name, "mov") == 0);
        return fits ? FATE_COPIED : FATE_LOST;
    }
    if (stream_is(stream, "attachment")) {
        return container->holds_attachments ? FATE_COPIED : FATE_LOST;
    }
    if (stream->is_cover) {
        return !container->holds_covers ? FATE_LOST
               : container->is_matroska ? FATE_ATTACHED
                                        : FATE_COPIED;
    }
    // The tracks of chapter titles and of the time code come back from the chapters and the tags.
    if (!container->subtitle_codecs ||
        (stream_is(stream, "data") && is_among(stream->codec_tag, "text tmcd"))) {
        return FATE_NOT_WANTED;
    }
    if (stream_is(stream, "subtitle") && !is_among(stream->codec, container->subtitle_codecs)) {
        const bool is_text = is_among(stream->codec, "subrip ass ssa webvtt mov_text text");
        return is_text ? FATE_CONVERTED : FATE_LOST;
    }
    const bool is_telemetry = is_among(stream->codec_tag, "gpmd") && !container->is_matroska;
    return is_among(stream->kind, "video subtitle") || is_telemetry ? FATE_COPIED : FATE_LOST;
}

static gboolean are_same_tag(const void* first, const void* second) {
    return strcasecmp(first, second) == 0;
}

void warn_of_losses(const Container* container, const Media* original, const Media* result,
                    bool compares_tags, bool is_relevelled, const char* name, Warnings* warnings) {
    Failure lost = {""};
    size_t count = 0;
    for (size_t i = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        const Fate fate = fate_of(container, stream);
        if (fate == FATE_CONVERTED) {
            WARN(warnings, "%s: the %s subtitles are converted to its own kind", name,
                 stream->codec);
        } else if (fate == FATE_LOST) {
            failure_add_item(&lost, count++, stream->is_cover ? "cover" : stream->kind);
            const char* codec = stream->is_known ? stream->codec : stream->codec_tag;
            failure_add(&lost, " stream %zu (%s)", i, *codec == '[' ? stream->codec : codec);
        }
    }
    if (container->subtitle_codecs && original->is_rotated && !result->is_rotated) {
        failure_add_item(&lost, count++, "the picture's rotation");
    }
    if (result->chapter_count < original->chapter_count) {
        failure_add_item(&lost, count++, "the chapters");
    }
    for (size_t i = 0; i < original->tag_names->len && compares_tags; ++i) {
        const char* tag = original->tag_names->pdata[i];
        if (!tag_is_stale(tag, is_relevelled) &&
            !g_ptr_array_find_with_equal_func(result->tag_names, tag, are_same_tag, NULL)) {
            failure_add_item(&lost, count++, "the tag ");
            failure_add(&lost, "%s", tag);
        }
    }
    if (count > 0) {
        WARN(warnings, "%s: ffmpeg cannot write these to it, so they are left out:%s", name,
             lost.text);
    }
}
