// What ffprobe finds in a file: its streams, its timeline and its tags.
#ifndef KALM_RENDER_MEDIA_H
#define KALM_RENDER_MEDIA_H

#include "core/failure.h"

typedef struct {
    size_t index;  // among all streams
    char kind[16]; // audio, video, subtitle, attachment or data
    char codec[32];
    char codec_tag[8];
    char language[16];
    char file_name[256];   // of an attachment
    char disposition[256]; // each flag that is set, after a plus
    unsigned bits;         // of a stored sample, or 0
    double start_s;
    double end_s;        // or 0
    double bit_rate_bps; // or 0
    bool notes_delay;    // of its encoder
    bool has_decoder;    // for audio
    double rotation_degrees;
} Stream;

typedef struct {
    char* path;
    char format[64]; // ffmpeg's names for its type
    double start_s;
    char creation_time[32]; // or empty
    double duration_s;      // an estimate, or 0
    Stream* streams;
    size_t stream_count;
    size_t chapter_count;
    char** tag_names; // with an underscore for each character that is no letter or digit
    size_t tag_count;
} Media;

Media* media_probe(const char* path, Failure* failure);

// Accepts NULL.
void media_free(Media* media);

// Audio streams are called tracks, and counted from 0. NULL past the last.
const Stream* media_track(const Media* media, size_t track);
size_t media_track_count(const Media* media);

bool media_has_picture(const Media* media);
bool media_is_matroska(const Media* media);

// Whether its times are those that a player shows, as in MP4 and Matroska. A broadcast stream's
// clock starts anywhere, and may jump.
bool media_has_timeline(const Media* media);

// The time at which playing starts.
double media_origin_s(const Media* media);

// How long after that the first sample of a track comes. Looks into the file.
double media_lead_s(const Media* media, const Stream* track);

typedef struct {
    double last_s;       // when the last one starts, or NaN
    double bit_rate_bps; // or 0
    size_t hidden_count; // that an edit list keeps from being played
} Packets;

// Looks through the whole file.
Packets media_packets(const Media* media, const Stream* stream);

bool stream_is(const Stream* stream, const char* kind);

bool stream_is_cover(const Stream* stream);

// Whether ffmpeg has a name for its codec.
bool stream_is_known(const Stream* stream);

#endif
