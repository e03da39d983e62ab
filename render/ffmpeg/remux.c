#include "ffmpeg/remux.h"

#include "base/files.h"
#include "ffmpeg/command.h"
#include "ffmpeg/losses.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MAX_COVERS = 16,
    LARGEST_INDEX_BYTES = 256 << 20,
    MOST_PRIMING_PACKETS = 3,
};

// Scratch files, in the order of the original's streams.
typedef struct {
    int files[MAX_COVERS];
    const Stream* streams[MAX_COVERS];
    size_t count;
} Covers;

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
    const bool ran = command_run(command, failure);
    if (!ran) {
        failure_name(failure, remux->name);
    }
    return ran;
}

static void add_output(Command* command, const Container* container, int file) {
    // An encoder's delay lies before zero. FLAC in MP4 counts as an experiment before ffmpeg 6.
    command_add(command, "-avoid_negative_ts disabled -strict experimental -f %s",
                container->muxer);
    command_add_output(command, file);
}

// A phone trims a video by hiding frames behind an edit list, which Matroska has no place for.
static bool stays_trimmed(const Remux* remux, const Stream* stream, Failure* failure) {
    const size_t usual_count = stream_is(stream, "audio") ? MOST_PRIMING_PACKETS : 0;
    return !remux->container->is_matroska || !media_has_timeline(remux->original) ||
           media_is_matroska(remux->original) ||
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
            fate_of(remux->container, stream) == FATE_COPIED && !stream_is_cover(stream) &&
            !stream_is(stream, "attachment")) {
            carry(&command, remux->container, stream, place++);
            is_faithful = is_faithful && stays_trimmed(remux, stream, failure);
        }
    }
    if (!is_faithful || place == 0 || container_of_path(original->path) == remux->container) {
        command_release(&command);
        return is_faithful;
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
    if (!fits) {
        scratch_take_blame(failure);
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
static bool extract_covers(const Remux* remux, Covers* covers, Failure* failure) {
    for (size_t i = 0; i < remux->original->stream_count; ++i) {
        const Stream* stream = &remux->original->streams[i];
        if (fate_of(remux->container, stream) != FATE_ATTACHED) {
            continue;
        }
        if (covers->count == MAX_COVERS) {
            return FAIL(failure, "%s: takes up to %d cover pictures", remux->name, MAX_COVERS);
        }
        const int file = scratch_file_open(failure);
        if (file < 0) {
            return false;
        }
        covers->streams[covers->count] = stream;
        covers->files[covers->count++] = file;
        Command command = open_original(remux->original);
        command_add(&command, "-map 0:%zu -c copy -frames 1 -f rawvideo", i);
        command_add_output(&command, file);
        if (!run(&command, remux, failure)) {
            return false;
        }
    }
    return true;
}

static void add_covers(Command* command, const Covers* covers, size_t place) {
    for (size_t i = 0; i < covers->count; ++i, ++place) {
        const Stream* stream = covers->streams[i];
        const char* type = strcmp(stream->codec, "mjpeg") == 0 ? "jpeg" : stream->codec;
        command_add(command, "-attach file:%s -metadata:s:%zu mimetype=image/%s -metadata:s:%zu",
                    descriptor_path(covers->files[i]).text, place, type, place);
        command_add_word(command, *stream->file_name ? text_new("filename=%s", stream->file_name)
                                                     : text_new("filename=cover.%s", type));
    }
}

// MP4 has a list of well-known tags, which players show, and a free form, as phones write. ffmpeg
// writes one or the other, and cover art only with the first. Taggers read only the first.
static bool needs_free_tags(const Remux* remux) {
    const Container* container = remux->container;
    const Media* original = remux->original;
    if (container_lists_tags(container) &&
        (remux->has_listed_tags || media_is_matroska(original))) {
        return false;
    }
    bool is_needed = false;
    for (size_t i = 0; i < original->tag_count; ++i) {
        const char* name = original->tag_names[i];
        is_needed |= !is_among(name, container->usual_tags) && !tag_is_stale(name);
    }
    for (size_t i = 0; i < original->stream_count; ++i) {
        is_needed &= !(container->holds_covers && stream_is_cover(&original->streams[i]));
    }
    return is_needed;
}

static void add_tags(Command* command, const Remux* remux) {
    const Media* original = remux->original;
    const bool tags_are_in_the_stream = strcmp(original->format, "ogg") == 0;
    command_add(command, "-map_chapters 0 -map_metadata 0%s", tags_are_in_the_stream ? ":s:0" : "");
    for (size_t i = 0; i < original->tag_count; ++i) {
        if (tag_is_stale(original->tag_names[i])) {
            command_add(command, "-metadata %s=", original->tag_names[i]);
        }
    }
    if (*original->creation_time) {
        command_add(command, "-metadata");
        command_add_word(command, text_new("creation_time=%s", original->creation_time));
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

static bool mux(const Remux* remux, const Covers* covers, int file, Failure* failure) {
    Command command = open_original(remux->original);
    add_new_tracks(&command, remux);
    add_covers(&command, covers, add_streams(&command, remux));
    add_tags(&command, remux);
    add_output(&command, remux->container, file);
    if (!media_has_timeline(remux->original)) {
        // ffmpeg starts such a clock with the streams in use, so the old sound must stay in use.
        command_add(&command, "-map 0:a -map 0:v? -c copy -f null -");
    }
    return run(&command, remux, failure);
}

bool remux_write(const Remux* remux, int file, Failure* failure) {
    Covers covers = {0};
    const bool is_written =
        extract_covers(remux, &covers, failure) && mux(remux, &covers, file, failure);
    for (size_t i = 0; i < covers.count; ++i) {
        close(covers.files[i]);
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
    Media original = *remux->original;
    if (remux->has_listed_tags && container_lists_tags(remux->container) &&
        !media_has_timeline(&original)) {
        original.tag_count = 0;
    }
    warn_of_losses(remux->container, &original, result, remux->name, warnings);
    media_free(result);
    return true;
}
