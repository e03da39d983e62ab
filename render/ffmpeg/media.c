#include "ffmpeg/media.h"

#include "ffmpeg/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_STREAMS = 1000,   // ffmpeg's own limit
    OPENING_PACKETS = 64, // more than an edit list makes a decoder skip
};

// A line of ffprobe's flat format: KEY=VALUE or KEY="VALUE".
typedef struct {
    char* key;
    size_t capacity;
    char* value;
} Entry;

static bool next_entry(FILE* answer, Entry* entry) {
    while (answer && getline(&entry->key, &entry->capacity, answer) > 0) {
        char* equals = strchr(entry->key, '=');
        if (equals) {
            *equals = '\0';
            entry->value = equals + 1 + (equals[1] == '"');
            entry->value[strcspn(entry->value, "\"\n")] = '\0';
            return true;
        }
    }
    free(entry->key);
    if (answer) {
        fclose(answer);
    }
    return false;
}

// What follows the prefix, or NULL.
static const char* after(const char* text, const char* prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool has_name(const char* key, const char* name) {
    const char* dot = strrchr(key, '.');
    return strcmp(dot ? dot + 1 : key, name) == 0;
}

#define COPY(field, text) snprintf(field, sizeof(field), "%s", text)

static void read_stream_entry(Stream* stream, const char* key, const char* value) {
    const double number = strtod(value, NULL);
    const char* flag = after(key, "disposition.");
    if (flag && number != 0) {
        const size_t used = strlen(stream->disposition);
        snprintf(stream->disposition + used, sizeof stream->disposition - used, "+%s", flag);
    } else if (strcmp(key, "codec_type") == 0) {
        COPY(stream->kind, value);
    } else if (strcmp(key, "codec_name") == 0) {
        COPY(stream->codec, value);
    } else if (strcmp(key, "codec_tag_string") == 0) {
        COPY(stream->codec_tag, value);
    } else if (strcmp(key, "tags.language") == 0) {
        COPY(stream->language, value);
    } else if (strcmp(key, "tags.filename") == 0) {
        COPY(stream->file_name, value);
    } else if (after(key, "bits_per_") && number > 0) {
        stream->bits = (unsigned)number; // the raw depth comes last
    } else if (strcmp(key, "start_time") == 0) {
        stream->start_s = number;
    } else if (strcmp(key, "bit_rate") == 0) {
        stream->bit_rate_bps = number;
    } else if (after(key, "side_data_list.") && has_name(key, "rotation")) {
        stream->rotation_degrees = number;
    }
}

static void read_entry(Media* media, const char* key, const char* value) {
    const char* numbered = after(key, "streams.stream.");
    const char* tag = after(key, "format.tags.");
    if (numbered) {
        char* dot = NULL;
        const size_t index = strtoul(numbered, &dot, 10);
        if (index == media->stream_count && index < MAX_STREAMS) {
            media->streams = reallocate(media->streams, ++media->stream_count, sizeof(Stream));
            media->streams[index] = (Stream){.index = index, .codec = "unknown"};
        }
        if (index < media->stream_count && *dot) {
            read_stream_entry(&media->streams[index], dot + 1, value);
        }
    } else if (tag) {
        media->tag_names = reallocate(media->tag_names, media->tag_count + 1, sizeof(char*));
        media->tag_names[media->tag_count++] = text_new("%s", tag);
    } else if (strcmp(key, "format.format_name") == 0) {
        COPY(media->format, value);
    } else if (strcmp(key, "format.start_time") == 0) {
        media->start_s = strtod(value, NULL);
    } else if (strcmp(key, "format.duration") == 0) {
        media->duration_s = strtod(value, NULL);
    } else if (after(key, "chapters.") && has_name(key, "start_time")) {
        ++media->chapter_count;
    }
}

// Completes and runs a command.
static FILE* ask(Command* command, const char* path, Failure* failure) {
    command_add(command, "-of flat");
    command_add_input(command, path);
    return command_run(command, failure);
}

Media* media_probe(const char* path, Failure* failure) {
    Command command = command_ffprobe();
    command_add(&command, "-show_streams -show_format -show_chapters");
    FILE* answer = ask(&command, path, failure);
    if (!answer) {
        return NULL;
    }
    Media* media = allocate(1, sizeof *media);
    media->path = text_new("%s", path);
    for (Entry entry = {0}; next_entry(answer, &entry);) {
        read_entry(media, entry.key, entry.value);
    }
    return media;
}

void media_free(Media* media) {
    if (!media) {
        return;
    }
    for (size_t i = 0; i < media->tag_count; ++i) {
        free(media->tag_names[i]);
    }
    free(media->tag_names);
    free(media->streams);
    free(media->path);
    free(media);
}

bool stream_is(const Stream* stream, const char* kind) {
    return strcmp(stream->kind, kind) == 0;
}

bool stream_is_cover(const Stream* stream) {
    return strstr(stream->disposition, "attached_pic");
}

bool stream_is_known(const Stream* stream) {
    return strcmp(stream->codec, "unknown") != 0;
}

const Stream* media_track(const Media* media, size_t track) {
    for (size_t i = 0; i < media->stream_count; ++i) {
        if (stream_is(&media->streams[i], "audio") && track-- == 0) {
            return &media->streams[i];
        }
    }
    return NULL;
}

size_t media_track_count(const Media* media) {
    size_t count = 0;
    while (media_track(media, count)) {
        ++count;
    }
    return count;
}

bool media_is_matroska(const Media* media) {
    return after(media->format, "matroska");
}

bool media_has_timeline(const Media* media) {
    return media_is_matroska(media) || after(media->format, "mov");
}

// Before zero there is only what an encoder needed to get going.
double media_origin_s(const Media* media) {
    return media_has_timeline(media) ? fmax(media->start_s, 0) : media->start_s;
}

// The stream's own start will not do: it may count samples that the decoder skips, and is a guess
// for a track that starts after the few seconds that ffprobe looks at.
double media_lead_s(const Media* media, const Stream* track) {
    double first_s = track->start_s;
    if (media->stream_count > 1 || media_is_matroska(media)) {
        Command command = command_ffprobe();
        command_add(&command, "-select_streams %zu -read_intervals %%+#%d", track->index,
                    OPENING_PACKETS);
        command_add(&command, "-show_entries frame=best_effort_timestamp_time");
        Failure ignored;
        FILE* answer = ask(&command, media->path, &ignored);
        for (Entry entry = {0}; next_entry(answer, &entry);) {
            if (after(entry.key, "frames.frame.0.best") && strcmp(entry.value, "N/A") != 0) {
                first_s = strtod(entry.value, NULL);
            }
        }
    }
    return first_s - media_origin_s(media);
}

double media_bit_rate_bps(const Media* media, const Stream* track) {
    if (track->bit_rate_bps > 0 && !media_is_matroska(media)) {
        return track->bit_rate_bps;
    }
    Command command = command_ffprobe();
    command_add(&command, "-select_streams %zu -show_entries packet=pts_time,size", track->index);
    Failure ignored;
    FILE* answer = ask(&command, media->path, &ignored);
    double first_s = NAN;
    double last_s = NAN;
    double bytes = 0;
    double last_bytes = 0;
    for (Entry entry = {0}; next_entry(answer, &entry);) {
        if (has_name(entry.key, "size")) {
            bytes += last_bytes;
            last_bytes = strtod(entry.value, NULL);
        } else if (has_name(entry.key, "pts_time") && strcmp(entry.value, "N/A") != 0) {
            last_s = strtod(entry.value, NULL);
            first_s = fmin(first_s, last_s);
        }
    }
    return last_s > first_s ? 8 * bytes / (last_s - first_s) : 0;
}
