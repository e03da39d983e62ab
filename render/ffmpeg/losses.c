#include "ffmpeg/losses.h"

#include "base/files.h"

#include <string.h>

bool tag_is_stale(const char* name) {
    return is_among(name, "encoder duration major_brand minor_version compatible_brands iTunSMPB "
                          "iTunNORM recorded_time");
}

static Fate fate_of_subtitles(const Container* container, const Stream* stream) {
    if (is_among(stream->codec, container->subtitle_codecs)) {
        return FATE_COPIED;
    }
    return is_among(stream->codec, "subrip ass ssa webvtt mov_text text") ? FATE_CONVERTED
                                                                          : FATE_LOST;
}

Fate fate_of(const Container* container, const Stream* stream) {
    if (stream_is(stream, "audio")) {
        // What cannot be decoded is Apple's spatial sound, which only MOV is sure to take.
        const bool fits =
            stream->has_decoder || (stream_is_known(stream) && strcmp(container->name, "mov") == 0);
        return fits ? FATE_COPIED : FATE_LOST;
    }
    if (stream_is(stream, "attachment")) {
        return container->holds_attachments ? FATE_COPIED : FATE_LOST;
    }
    if (stream_is_cover(stream)) {
        return !container->holds_covers ? FATE_LOST
               : container->is_matroska ? FATE_ATTACHED
                                        : FATE_COPIED;
    }
    // The tracks of chapter titles and of the time code come back from the chapters and the tags.
    if (!container->subtitle_codecs ||
        (stream_is(stream, "data") && is_among(stream->codec_tag, "text tmcd"))) {
        return FATE_NOT_WANTED;
    }
    if (stream_is(stream, "subtitle")) {
        return fate_of_subtitles(container, stream);
    }
    const bool is_telemetry = is_among(stream->codec_tag, "gpmd") && !container->is_matroska;
    return stream_is(stream, "video") || is_telemetry ? FATE_COPIED : FATE_LOST;
}

static bool has_tag(const Media* media, const char* name) {
    for (size_t i = 0; i < media->tag_count; ++i) {
        if (strcasecmp(media->tag_names[i], name) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_rotated(const Media* media) {
    for (size_t i = 0; i < media->stream_count; ++i) {
        if (media->streams[i].rotation_degrees != 0) {
            return true;
        }
    }
    return false;
}

void warn_of_losses(const Container* container, const Media* original, const Media* result,
                    const char* name, Warnings* warnings) {
    Failure lost = {""};
    size_t count = 0;
    for (size_t i = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        const Fate fate = fate_of(container, stream);
        if (fate == FATE_CONVERTED) {
            WARN(warnings, "%s: the %s subtitles are converted to its own kind", name,
                 stream->codec);
        } else if (fate == FATE_LOST) {
            failure_add_item(&lost, count++, stream_is_cover(stream) ? "cover" : stream->kind);
            const char* codec = stream_is_known(stream) ? stream->codec : stream->codec_tag;
            failure_add(&lost, " stream %zu (%s)", i, *codec == '[' ? stream->codec : codec);
        }
    }
    if (container->subtitle_codecs && is_rotated(original) && !is_rotated(result)) {
        failure_add_item(&lost, count++, "the picture's rotation");
    }
    if (result->chapter_count < original->chapter_count) {
        failure_add_item(&lost, count++, "the chapters");
    }
    for (size_t i = 0; i < original->tag_count; ++i) {
        const char* tag = original->tag_names[i];
        if (!tag_is_stale(tag) && !has_tag(result, tag)) {
            failure_add_item(&lost, count++, "the tag ");
            failure_add(&lost, "%s", tag);
        }
    }
    if (count > 0) {
        WARN(warnings, "%s: ffmpeg cannot write these to it, so they are left out:%s", name,
             lost.text);
    }
}
