// What ffprobe finds in a file: its streams, its timeline and its tags.
#ifndef KALM_RENDER_MEDIA_H
#define KALM_RENDER_MEDIA_H

#include "core/failure.h"

#include <glib.h>

// Texts are empty where ffprobe gives none.
typedef struct {
    size_t index;     // among all streams
    const char* kind; // audio, video, subtitle, attachment or data
    const char* codec;
    const char* codec_tag;
    const char* language;
    const char* file_name;   // of an attachment
    const char* disposition; // each flag that is set, after a plus
    unsigned bits;           // of a stored sample, or 0
    double start_s;
    double end_s;        // or 0
    double bit_rate_bps; // or 0
    bool is_known;       // ffmpeg has a name for its codec
    bool is_cover;
    bool notes_delay; // of its encoder
    bool has_decoder; // for audio
} Stream;

typedef struct {
    GHashTable* entries; // all that ffprobe has said; the texts point into it
    char* path;
    const char* format; // ffmpeg's names for its type
    const char* creation_time;
    bool is_matroska;
    // Its times are those that a player shows, as in MP4 and Matroska. A broadcast stream's clock
    // starts anywhere, and may jump.
    bool has_timeline;
    double start_s;
    double origin_s;   // the time at which playing starts
    double duration_s; // an estimate, or 0
    Stream* streams;
    size_t stream_count;
    const Stream** tracks; // the audio streams, and then NULL
    size_t track_count;
    bool has_picture;
    bool has_cover;
    bool is_rotated;
    size_t chapter_count;
    GPtrArray* tag_names; // with an underscore for each character that is no letter or digit
} Media;

Media* media_probe(const char* path, Failure* failure);

// Accepts NULL.
void media_free(Media* media);

// How long after the origin the first sample of a track comes. Looks into the file.
double media_lead_s(const Media* media, const Stream* track);

typedef struct {
    double last_s;       // when the last one starts, or NaN
    double bit_rate_bps; // or 0
    size_t hidden_count; // that an edit list keeps from being played
} Packets;

// Looks through the whole file.
Packets media_packets(const Media* media, const Stream* stream);

bool stream_is(const Stream* stream, const char* kind);

#endif
