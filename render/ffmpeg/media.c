#include "ffmpeg/media.h"

#include "ffmpeg/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_STREAMS = 1000,   // ffmpeg's own limit
    OPENING_PACKETS = 64, // more than an edit list makes a decoder skip
};

// A run of ffprobe, and a line of its flat format: KEY=VALUE or KEY="VALUE".
typedef struct {
    Command command;
    FILE* lines;
    char* key;
    size_t capacity;
    char* value;
    bool is_whole; // known after the last line
    Failure failure;
} Answer;

// Completes and starts a command. The answer must be read to its end.
static Answer ask(Command command, const char* path) {
    Answer answer = {.command = command};
    command_add(&answer.command, "-of flat");
    command_add_input(&answer.command, path);
    answer.lines = command_start_reading(&answer.command, &answer.failure);
    return answer;
}

static bool next_entry(Answer* answer) {
    while (answer->lines && getline(&answer->key, &answer->capacity, answer->lines) > 0) {
        char* equals = strchr(answer->key, '=');
        if (equals) {
            *equals = '\0';
            answer->value = equals + 1 + (equals[1] == '"');
            answer->value[strcspn(answer->value, "\"\n")] = '\0';
            return true;
        }
    }
    free(answer->key);
    if (answer->lines) {
        fclose(answer->lines);
        answer->is_whole = command_finish(&answer->command, &answer->failure) == 0;
    }
    command_release(&answer->command);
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

// Such as 01:04:05.250.
static double seconds_of_clock(const char* text) {
    char* rest = NULL;
    double seconds = strtod(text, &rest);
    while (*rest == ':') {
        seconds = 60 * seconds + strtod(rest + 1, &rest);
    }
    return seconds;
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
    } else if (strcmp(key, "duration") == 0 && number > 0) {
        stream->end_s = stream->start_s + number;
    } else if (strcmp(key, "tags.DURATION") == 0) {
        stream->end_s = seconds_of_clock(value);
    } else if (strcmp(key, "initial_padding") == 0) {
        stream->notes_delay = number > 0;
    } else if (strcmp(key, "sample_fmt") == 0) {
        stream->has_decoder = strcmp(value, "unknown") != 0;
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
        if (strcmp(tag, "creation_time") == 0) {
            snprintf(media->creation_time, sizeof media->creation_time, "%.*s",
                     (int)strcspn(value, ";"), value);
        }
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

// For a track of which ffprobe has decoded nothing, perhaps only because it starts late.
static bool is_decoder_listed(const Stream* stream) {
    Command command = command_ffprobe();
    command_add(&command, "-codecs");
    Failure ignored;
    FILE* list = command_start_reading(&command, &ignored);
    bool is_listed = false;
    for (char line[1024], name[32]; list && fgets(line, sizeof line, list);) {
        is_listed |= sscanf(line, " D%*s %31s", name) == 1 && strcmp(name, stream->codec) == 0;
    }
    if (list) {
        fclose(list);
    }
    command_release(&command);
    return is_listed;
}

Media* media_probe(const char* path, Failure* failure) {
    Command command = command_ffprobe();
    command_add(&command, "-show_streams -show_format -show_chapters");
    Media* media = allocate(1, sizeof *media);
    media->path = text_new("%s", path);
    Answer answer = ask(command, path);
    while (next_entry(&answer)) {
        read_entry(media, answer.key, answer.value);
    }
    if (!answer.is_whole) {
        *failure = answer.failure;
        media_free(media);
        return NULL;
    }
    for (size_t i = 0; i < media->stream_count; ++i) {
        Stream* stream = &media->streams[i];
        if (stream_is(stream, "audio") && stream_is_known(stream) && !stream->has_decoder) {
            stream->has_decoder = is_decoder_listed(stream);
        }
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

bool media_has_picture(const Media* media) {
    bool has_picture = false;
    for (size_t i = 0; i < media->stream_count; ++i) {
        has_picture |=
            stream_is(&media->streams[i], "video") && !stream_is_cover(&media->streams[i]);
    }
    return has_picture;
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
        for (Answer answer = ask(command, media->path); next_entry(&answer);) {
            if (after(answer.key, "frames.frame.0.best") && strcmp(answer.value, "N/A") != 0) {
                first_s = strtod(answer.value, NULL);
            }
        }
    }
    return first_s - media_origin_s(media);
}

Packets media_packets(const Media* media, const Stream* stream) {
    Command command = command_ffprobe();
    command_add(&command, "-select_streams %zu -show_entries packet=pts_time,size,flags",
                stream->index);
    Packets packets = {.last_s = NAN};
    double first_s = NAN;
    double bytes = 0;
    double last_bytes = 0;
    for (Answer answer = ask(command, media->path); next_entry(&answer);) {
        if (has_name(answer.key, "size")) {
            bytes += last_bytes;
            last_bytes = strtod(answer.value, NULL);
        } else if (has_name(answer.key, "flags")) {
            packets.hidden_count += strchr(answer.value, 'D') != NULL;
        } else if (has_name(answer.key, "pts_time") && strcmp(answer.value, "N/A") != 0) {
            packets.last_s = strtod(answer.value, NULL);
            first_s = fmin(first_s, packets.last_s);
        }
    }
    packets.bit_rate_bps = packets.last_s > first_s ? 8 * bytes / (packets.last_s - first_s) : 0;
    return packets;
}
