#include "ffmpeg/media.h"

#include "base/stale_tags.h"
#include "ffmpeg/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPENING_PACKETS = 64, // more than an edit list makes a decoder skip
};

static Command ask(const char* path) {
    Command command = command_new(FFPROBE " -of flat");
    command_add_input(&command, path);
    return command;
}

// Splits the next line, which is KEY=VALUE or KEY="VALUE". False at the end.
static bool next_entry(Command* command, char** key, char** value) {
    char* equals = NULL;
    while (!equals && (*key = command_next_line(command))) {
        equals = strchr(*key, '=');
    }
    if (equals) {
        *equals = '\0';
        *value = equals + 1 + (equals[1] == '"');
        (*value)[strcspn(*value, "\"\n")] = '\0';
    }
    return equals != NULL;
}

static const char* text_at(const Media* media, const char* section, const char* name) {
    g_autofree char* key = g_strjoin(".", section, name, NULL);
    const char* text = g_hash_table_lookup(media->entries, key);
    return text ? text : "";
}

static double number_at(const Media* media, const char* section, const char* name) {
    return strtod(text_at(media, section, name), NULL);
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

static void add_entry(Media* media, char* key, char* value) {
    char* name = strrchr(key, '.');
    if (g_str_has_prefix(key, "format.tags.") ||
        (strstr(key, ".tags.") && (tag_is_of_coding(name + 1) || tag_is_gain(name + 1)))) {
        g_ptr_array_add(media->tag_names, g_strdup(name + 1));
        value[strcspn(value, ";")] = '\0'; // newer versions join a tag that is there twice
    }
    media->stream_count += g_pattern_match_simple("streams.*.codec_tag_string", key);
    media->chapter_count += g_pattern_match_simple("chapters.*.start_time", key);
    media->is_rotated |=
        g_pattern_match_simple("*.side_data.*.rotation", key) && strtod(value, NULL) != 0;
    if (strstr(key, ".disposition.") && *value == '1') {
        *name = '\0';
        const char* earlier = g_hash_table_lookup(media->entries, key);
        value = g_strjoin("+", earlier ? earlier : "", name + 1, NULL);
    } else {
        value = g_strdup(value);
    }
    g_hash_table_insert(media->entries, g_strdup(key), value);
}

// For a track of which ffprobe has decoded nothing, perhaps only because it starts late.
static bool is_decoder_listed(const char* codec) {
    Command command = command_new(FFPROBE " -codecs");
    bool is_listed = false;
    for (char name[32], *line; (line = command_next_line(&command));) {
        is_listed |= sscanf(line, " D%*s %31s", name) == 1 && strcmp(name, codec) == 0;
    }
    command_release(&command);
    return is_listed;
}

static Stream stream_at(const Media* media, size_t index) {
    g_autofree char* section = g_strdup_printf("streams.stream.%zu", index);
    const char* codec = text_at(media, section, "codec_name");
    const double raw_bits = number_at(media, section, "bits_per_raw_sample");
    const double duration_s = number_at(media, section, "duration");
    Stream stream = {
        .index = index,
        .kind = text_at(media, section, "codec_type"),
        .codec = *codec ? codec : "unknown",
        .codec_tag = text_at(media, section, "codec_tag_string"),
        .language = text_at(media, section, "tags.language"),
        .file_name = text_at(media, section, "tags.filename"),
        .disposition = text_at(media, section, "disposition"),
        .bits = (unsigned)(raw_bits > 0 ? raw_bits : number_at(media, section, "bits_per_sample")),
        .start_s = number_at(media, section, "start_time"),
        .end_s = seconds_of_clock(text_at(media, section, "tags.DURATION")),
        .bit_rate_bps = number_at(media, section, "bit_rate"),
        .notes_delay = number_at(media, section, "initial_padding") > 0,
    };
    stream.end_s = stream.end_s == 0 && duration_s > 0 ? stream.start_s + duration_s : stream.end_s;
    stream.is_known = strcmp(stream.codec, "unknown") != 0;
    stream.is_cover = strstr(stream.disposition, "attached_pic");
    stream.has_decoder =
        stream_is(&stream, "audio") && stream.is_known &&
        (strcmp(text_at(media, section, "sample_fmt"), "unknown") != 0 || is_decoder_listed(codec));
    return stream;
}

static void describe(Media* media) {
    media->format = text_at(media, "format", "format_name");
    media->creation_time = text_at(media, "format", "tags.creation_time");
    media->is_matroska = g_str_has_prefix(media->format, "matroska");
    media->has_timeline = media->is_matroska || g_str_has_prefix(media->format, "mov");
    media->start_s = number_at(media, "format", "start_time");
    // Before zero there is only what an encoder needed to get going.
    media->origin_s = media->has_timeline ? fmax(media->start_s, 0) : media->start_s;
    media->duration_s = number_at(media, "format", "duration");
    media->streams = g_new(Stream, media->stream_count);
    media->tracks = g_new0(const Stream*, media->stream_count + 1);
    for (size_t i = 0; i < media->stream_count; ++i) {
        Stream* stream = &media->streams[i];
        *stream = stream_at(media, i);
        media->has_picture |= stream_is(stream, "video") && !stream->is_cover;
        media->has_cover |= stream->is_cover;
        if (stream_is(stream, "audio")) {
            media->tracks[media->track_count++] = stream;
        }
    }
}

Media* media_probe(const char* path, Failure* failure) {
    Media* media = g_new(Media, 1);
    *media = (Media){.entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     .path = g_strdup(path),
                     .tag_names = g_ptr_array_new_with_free_func(g_free)};
    Command command = ask(path);
    command_add(&command, "-show_streams -show_format -show_chapters");
    for (char *key, *value; next_entry(&command, &key, &value);) {
        add_entry(media, key, value);
    }
    if (command_finish(&command, failure) != 0) {
        media_free(media);
        return NULL;
    }
    describe(media);
    return media;
}

void media_free(Media* media) {
    if (media) {
        g_hash_table_unref(media->entries);
        g_ptr_array_unref(media->tag_names);
        g_free(media->streams);
        g_free(media->tracks);
        g_free(media->path);
        g_free(media);
    }
}

bool stream_is(const Stream* stream, const char* kind) {
    return strcmp(stream->kind, kind) == 0;
}

// The stream's own start will not do: it may count samples that the decoder skips, and is a guess
// for a track that starts after the few seconds that ffprobe looks at.
double media_lead_s(const Media* media, const Stream* track) {
    double first_s = track->start_s;
    if (media->stream_count > 1 || media->is_matroska) {
        Command command = ask(media->path);
        command_add(&command, "-select_streams %zu -read_intervals %%+#%d", track->index,
                    OPENING_PACKETS);
        command_add(&command, "-show_entries frame=best_effort_timestamp_time");
        for (char *key, *value; next_entry(&command, &key, &value);) {
            if (g_str_has_prefix(key, "frames.frame.0.best") && strcmp(value, "N/A") != 0) {
                first_s = strtod(value, NULL);
            }
        }
        command_release(&command);
    }
    return first_s - media->origin_s;
}

Packets media_packets(const Media* media, const Stream* stream) {
    Command command = ask(media->path);
    command_add(&command, "-select_streams %zu -show_entries packet=pts_time,size,flags",
                stream->index);
    Packets packets = {.last_s = NAN};
    double first_s = NAN;
    double bytes = 0;
    double last_bytes = 0;
    for (char *key, *value; next_entry(&command, &key, &value);) {
        if (g_str_has_suffix(key, ".size")) {
            bytes += last_bytes;
            last_bytes = strtod(value, NULL);
        } else if (g_str_has_suffix(key, ".flags")) {
            packets.hidden_count += strchr(value, 'D') != NULL;
        } else if (g_str_has_suffix(key, ".pts_time") && strcmp(value, "N/A") != 0) {
            packets.last_s = strtod(value, NULL);
            first_s = fmin(first_s, packets.last_s);
        }
    }
    command_release(&command);
    packets.bit_rate_bps = packets.last_s > first_s ? 8 * bytes / (packets.last_s - first_s) : 0;
    return packets;
}
