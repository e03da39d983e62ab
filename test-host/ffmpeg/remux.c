#include "ffmpeg/remux.h"

#include "core/files.h"
#include "ffmpeg/command.h"

#include <string.h>
#include <unistd.h>

// These describe the old file or its old audio, and the muxer writes its own.
#define STALE_TAGS "encoder duration major_brand minor_version compatible_brands iTunSMPB iTunNORM"
#define TEXT_SUBTITLES "subrip ass ssa webvtt mov_text text"

typedef enum {
    FATE_COPIED,
    FATE_CONVERTED, // subtitles, to the container's own kind
    FATE_LOST,
    FATE_NOT_WANTED, // the picture of a sound file, and what the muxer makes anew
} Fate;

static bool is_cover(const Stream* stream) {
    return strstr(stream->disposition, "attached_pic");
}

static Fate fate_of_subtitles(const Container* container, const Stream* stream) {
    if (is_among(stream->codec, container->subtitle_codecs)) {
        return FATE_COPIED;
    }
    return is_among(stream->codec, TEXT_SUBTITLES) ? FATE_CONVERTED : FATE_LOST;
}

static Fate fate_of(const Container* container, const Stream* stream) {
    if (stream_is(stream, "audio")) {
        return stream_is_known(stream) ? FATE_COPIED : FATE_LOST;
    }
    if (stream_is(stream, "attachment")) {
        return container->holds_attachments ? FATE_COPIED : FATE_LOST;
    }
    if (is_cover(stream)) {
        return container->holds_covers ? FATE_COPIED : FATE_LOST;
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

static bool is_carried(Fate fate) {
    return fate == FATE_COPIED || fate == FATE_CONVERTED;
}

static void carry(Command* command, const Container* container, const Stream* stream,
                  size_t place) {
    command_add(command, "-map 0:%zu", stream->index);
    const char* usual = container->subtitle_codecs;
    if (fate_of(container, stream) == FATE_CONVERTED) {
        command_add(command, "-c:%zu %.*s", place, (int)strcspn(usual, " "), usual);
    } else {
        command_add(command, "-c:%zu copy", place);
    }
}

// A clock that may jump is left to ffmpeg, which mends it and moves its start to zero.
static Command open_original(const Media* original) {
    Command command = command_ffmpeg();
    command_add(&command, media_has_timeline(original) ? "-copyts" : "-fflags +genpts");
    command_add_input(&command, original->path);
    return command;
}

static bool run(Command* command, const Remux* remux, Failure* failure) {
    FILE* printed = command_run(command, failure);
    if (!printed) {
        failure_name(failure, remux->name);
        return false;
    }
    fclose(printed);
    return true;
}

static void add_output(Command* command, const Container* container, int file) {
    // An encoder's delay lies before zero. FLAC in MP4 counts as an experiment before ffmpeg 6.
    command_add(command, "-avoid_negative_ts disabled -strict experimental -f %s",
                container->muxer);
    command_add_output(command, file);
}

bool remux_rehearse(const Remux* remux, const bool* is_replaced, Failure* failure) {
    const Media* original = remux->original;
    Command command = open_original(original);
    size_t place = 0;
    for (size_t i = 0, track = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        if (!(stream_is(stream, "audio") && is_replaced[track++]) &&
            fate_of(remux->container, stream) == FATE_COPIED && !is_cover(stream) &&
            !stream_is(stream, "attachment")) {
            carry(&command, remux->container, stream, place++);
        }
    }
    if (place == 0 || container_of_path(original->path) == remux->container) {
        command_release(&command);
        return true;
    }
    const int file = scratch_file_open(failure);
    if (file < 0) {
        command_release(&command);
        return false;
    }
    command_add(&command, "-t 0");
    add_output(&command, remux->container, file);
    const bool fits = run(&command, remux, failure);
    close(file);
    if (!fits && !remux->container->holds_attachments) {
        failure_add(failure, "; an .mkv output holds nearly anything");
    }
    return fits;
}

static void add_new_tracks(Command* command, const Remux* remux) {
    for (size_t i = 0; i < media_track_count(remux->original); ++i) {
        const NewTrack* track = &remux->tracks[i];
        if (track->media) {
            // Without -copyts, ffmpeg moves each input's start to zero.
            const double origin_s = media_has_timeline(remux->original)
                                        ? media_origin_s(remux->original)
                                        : track->media->start_s;
            command_add(command, "-itsoffset %.6f", origin_s - track->origin_s);
            command_add_input(command, track->media->path);
        }
    }
}

static void add_streams(Command* command, const Remux* remux) {
    const Media* original = remux->original;
    for (size_t i = 0, track = 0, input = 0, place = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        if (stream_is(stream, "audio") && remux->tracks[track++].media) {
            command_add(command, "-map %zu:0 -c:%zu copy", ++input, place);
        } else if (is_carried(fate_of(remux->container, stream))) {
            carry(command, remux->container, stream, place);
        } else {
            continue;
        }
        command_add(command, "-map_metadata:s:%zu 0:s:%zu -disposition:%zu %s", place, i, place,
                    *stream->disposition ? stream->disposition + 1 : "0");
        ++place;
    }
}

// MP4 has a list of well-known tags, which players show, and a free form, as phones write. ffmpeg
// writes one or the other, and cover art only with the first.
static bool needs_free_tags(const Container* container, const Media* original) {
    bool is_needed = false;
    for (size_t i = 0; i < original->tag_count; ++i) {
        const char* name = original->tag_names[i];
        is_needed |= !is_among(name, container->usual_tags) && !is_among(name, STALE_TAGS);
    }
    for (size_t i = 0; i < original->stream_count; ++i) {
        is_needed &= !(container->holds_covers && is_cover(&original->streams[i]));
    }
    return is_needed;
}

static void add_tags(Command* command, const Remux* remux) {
    const Media* original = remux->original;
    const bool tags_are_in_the_stream = strcmp(original->format, "ogg") == 0;
    command_add(command, "-map_chapters 0 -map_metadata 0%s", tags_are_in_the_stream ? ":s:0" : "");
    for (size_t i = 0; i < original->tag_count; ++i) {
        if (is_among(original->tag_names[i], STALE_TAGS)) {
            command_add(command, "-metadata %s=", original->tag_names[i]);
        }
    }
    if (remux->container->usual_tags) {
        command_add(command, "-movflags +faststart%s",
                    needs_free_tags(remux->container, original) ? "+use_metadata_tags" : "");
    }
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

// What a muxer keeps depends on ffmpeg's version, so the result has to tell.
static void warn_of_losses(const Remux* remux, const Media* result, Warnings* warnings) {
    const Media* original = remux->original;
    Failure lost = {""};
    size_t count = 0;
    for (size_t i = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        const Fate fate = fate_of(remux->container, stream);
        if (fate == FATE_CONVERTED) {
            WARN(warnings, "%s: the %s subtitles are converted to its own kind", remux->name,
                 stream->codec);
        } else if (fate == FATE_LOST) {
            failure_add_item(&lost, count++, is_cover(stream) ? "cover" : stream->kind);
            failure_add(&lost, " stream %zu (%s)", i,
                        stream_is_known(stream) ? stream->codec : stream->codec_tag);
        }
    }
    if (remux->container->subtitle_codecs && is_rotated(original) && !is_rotated(result)) {
        failure_add_item(&lost, count++, "the picture's rotation");
    }
    if (result->chapter_count < original->chapter_count) {
        failure_add_item(&lost, count++, "the chapters");
    }
    for (size_t i = 0; i < original->tag_count; ++i) {
        const char* name = original->tag_names[i];
        if (!is_among(name, STALE_TAGS) && !has_tag(result, name)) {
            failure_add_item(&lost, count++, "the tag ");
            failure_add(&lost, "%s", name);
        }
    }
    if (count > 0) {
        WARN(warnings, "%s: ffmpeg cannot write these to it, so they are left out:%s", remux->name,
             lost.text);
    }
}

bool remux_write(const Remux* remux, int file, Warnings* warnings, Failure* failure) {
    Command command = open_original(remux->original);
    add_new_tracks(&command, remux);
    add_streams(&command, remux);
    add_tags(&command, remux);
    add_output(&command, remux->container, file);
    if (!media_has_timeline(remux->original)) {
        // ffmpeg starts such a clock with the streams in use, so the old sound must stay in use.
        command_add(&command, "-map 0:a -map 0:v? -c copy -f null -");
    }
    if (!run(&command, remux, failure)) {
        return false;
    }
    Media* result = media_probe(descriptor_path(file).text, failure);
    if (!result) {
        failure_name(failure, remux->name);
        return false;
    }
    warn_of_losses(remux, result, warnings);
    media_free(result);
    return true;
}
