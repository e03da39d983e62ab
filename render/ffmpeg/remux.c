#include "ffmpeg/remux.h"

#include "base/files.h"
#include "ffmpeg/command.h"
#include "ffmpeg/losses.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    LARGEST_INDEX_BYTES = 256 << 20,
    MOST_PRIMING_PACKETS = 3,
};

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
    Command command = command_new(FFMPEG);
    command_add(&command, original->has_timeline ? "-copyts" : "-fflags +genpts");
    command_add_input(&command, original->path);
    return command;
}

static bool run(Command* command, const Remux* remux, Failure* failure) {
    const bool ran = command_finish(command, failure) == 0;
    if (!ran) {
        failure_name(failure, remux->name);
    }
    return ran;
}

static void add_output(Command* command, const Container* container, int file) {
    // An encoder's delay lies before zero. FLAC in MP4 counts as an experiment before ffmpeg 6.
    command_add(command, "-avoid_negative_ts disabled -strict experimental -f %s file:%s",
                container->muxer, descriptor_path(file).text);
}

// A phone trims a video by hiding frames behind an edit list, which Matroska has no place for.
static bool stays_trimmed(const Remux* remux, const Stream* stream, Failure* failure) {
    const size_t usual_count = stream_is(stream, "audio") ? MOST_PRIMING_PACKETS : 0;
    return !remux->container->is_matroska || !remux->original->has_timeline ||
           remux->original->is_matroska ||
           media_packets(remux->original, stream).hidden_count <= usual_count ||
           FAIL(failure,
                "%s: would bring back the %s that was trimmed off the input; write MP4 or MOV",
                remux->name, stream->kind);
}

bool remux_check(const Remux* remux, const bool* is_replaced, Failure* failure) {
    const Media* original = remux->original;
    Command command = open_original(original);
    size_t place = 0;
    bool is_faithful = true;
    for (size_t i = 0, track = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        if (!(stream_is(stream, "audio") && is_replaced[track++]) &&
            fate_of(remux->container, stream) == FATE_COPIED && !stream->is_cover &&
            !stream_is(stream, "attachment")) {
            carry(&command, remux->container, stream, place++);
            is_faithful = is_faithful && stays_trimmed(remux, stream, failure);
        }
    }
    if (!is_faithful || place == 0 || container_of_path(original->path) == remux->container) {
        command_release(&command);
        return is_faithful;
    }
    const int file = memfd_create("header", 0);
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
    for (size_t i = 0; i < remux->original->track_count; ++i) {
        const NewTrack* track = &remux->tracks[i];
        if (track->media) {
            // Without -copyts, ffmpeg moves each input's start to zero.
            const double origin_s =
                remux->original->has_timeline ? remux->original->origin_s : track->media->start_s;
            command_add(command, "-itsoffset %.6f", origin_s - track->origin_s);
            command_add_input(command, track->media->path);
        }
    }
}

// Returns how many there are.
static size_t add_streams(Command* command, const Remux* remux) {
    const Media* original = remux->original;
    size_t place = 0;
    for (size_t i = 0, track = 0, input = 0; i < original->stream_count; ++i) {
        const Stream* stream = &original->streams[i];
        const Fate fate = fate_of(remux->container, stream);
        if (stream_is(stream, "audio") && remux->tracks[track++].media) {
            command_add(command, "-map %zu:0 -c:%zu copy", ++input, place);
        } else if (fate == FATE_COPIED || fate == FATE_CONVERTED) {
            carry(command, remux->container, stream, place);
        } else {
            continue;
        }
        command_add(command, "-map_metadata:s:%zu 0:s:%zu -disposition:%zu %s", place, i, place,
                    *stream->disposition ? stream->disposition + 1 : "0");
        ++place;
    }
    return place;
}

// Copied as a stream, a cover would become a film of one frame.
static bool attach_cover(Command* command, const Remux* remux, const Stream* stream, size_t place,
                         int file, Failure* failure) {
    const char* type = strcmp(stream->codec, "mjpeg") == 0 ? "jpeg" : stream->codec;
    const bool has_name = *stream->file_name;
    command_add(command, "-attach file:%s -metadata:s:%zu mimetype=image/%s -metadata:s:%zu",
                descriptor_path(file).text, place, type, place);
    command_add_text(command, has_name ? "filename=" : "filename=cover.",
                     has_name ? stream->file_name : type);
    Command extraction = open_original(remux->original);
    command_add(&extraction, "-map 0:%zu -c copy -frames 1 -f rawvideo file:%s", stream->index,
                descriptor_path(file).text);
    return run(&extraction, remux, failure);
}

// MP4 has a list of well-known tags, which players show, and a free form, as phones write. ffmpeg
// writes one or the other, and cover art only with the first. Taggers read only the first.
static bool needs_free_tags(const Remux* remux) {
    const Container* container = remux->container;
    const Media* original = remux->original;
    if (container->lists_tags && (remux->has_listed_tags || original->is_matroska)) {
        return false;
    }
    bool is_needed = false;
    for (size_t i = 0; i < original->tag_names->len; ++i) {
        const char* name = original->tag_names->pdata[i];
        is_needed |=
            !is_among(name, container->usual_tags) && !tag_is_stale(name, remux->is_relevelled);
    }
    return is_needed && !(container->holds_covers && original->has_cover);
}

static void add_tags(Command* command, const Remux* remux) {
    const Media* original = remux->original;
    const bool tags_are_in_the_stream = strcmp(original->format, "ogg") == 0;
    command_add(command, "-map_chapters 0 -map_metadata 0%s", tags_are_in_the_stream ? ":s:0" : "");
    for (size_t i = 0; i < original->tag_names->len; ++i) {
        const char* name = original->tag_names->pdata[i];
        if (tag_is_stale(name, remux->is_relevelled)) {
            command_add(command, "-metadata %s= -metadata:s:a %s=", name, name);
        }
    }
    if (*original->creation_time) {
        command_add(command, "-metadata");
        command_add_text(command, "creation_time=", original->creation_time);
    }
    if (remux->container->usual_tags) {
        command_add(command, "-movflags +faststart%s",
                    needs_free_tags(remux) ? "+use_metadata_tags" : "");
    }
}

// ffmpeg writes the creation time in the header and among the free tags too, and its newer versions
// read the two as one text that is no time. So the second gets another name.
static void rename_second_creation_time(int file) {
    static const char key[] = "\0\0\0\x15mdtacreation_time";
    const size_t size = smaller((size_t)lseek(file, 0, SEEK_END), LARGEST_INDEX_BYTES);
    char* bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (bytes != MAP_FAILED) {
        const char* found = memmem(bytes, size, key, sizeof key - 1);
        if (found && lseek(file, found + 8 - bytes, SEEK_SET) >= 0) {
            write_all(file, "recorded", strlen("recorded"));
        }
        munmap(bytes, size);
    }
}

bool remux_write(const Remux* remux, int file, Failure* failure) {
    const Media* original = remux->original;
    Command command = open_original(original);
    add_new_tracks(&command, remux);
    const size_t place = add_streams(&command, remux);
    g_autofree int* covers = allocate(original->stream_count, sizeof *covers);
    size_t cover_count = 0;
    bool is_written = true;
    for (size_t i = 0; i < original->stream_count && is_written; ++i) {
        if (fate_of(remux->container, &original->streams[i]) == FATE_ATTACHED) {
            covers[cover_count] = memfd_create("cover", 0);
            is_written = attach_cover(&command, remux, &original->streams[i], place + cover_count,
                                      covers[cover_count], failure);
            ++cover_count;
        }
    }
    add_tags(&command, remux);
    add_output(&command, remux->container, file);
    if (!original->has_timeline) {
        // ffmpeg starts such a clock with the streams in use, so the old sound must stay in use.
        command_add(&command, "-map 0:a -map 0:v? -c copy -f null -");
    }
    is_written = is_written && run(&command, remux, failure);
    command_release(&command);
    while (cover_count > 0) {
        close(covers[--cover_count]);
    }
    if (is_written && remux->container->usual_tags && needs_free_tags(remux) &&
        *remux->original->creation_time) {
        rename_second_creation_time(file);
    }
    return is_written;
}

bool remux_review(const Remux* remux, int file, Warnings* warnings, Failure* failure) {
    Media* result = media_probe(descriptor_path(file).text, failure);
    if (!result) {
        failure_name(failure, remux->name);
        return false;
    }
    // Where TagLib has translated the tags, ffprobe knows some by other names.
    const bool is_translated =
        remux->has_listed_tags && remux->container->lists_tags && !remux->original->has_timeline;
    warn_of_losses(remux->container, remux->original, result, !is_translated, remux->is_relevelled,
                   remux->name, warnings);
    media_free(result);
    return true;
}
