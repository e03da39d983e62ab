// The containers that ffmpeg writes for us, and the audio codecs that go into them.
#ifndef KALM_RENDER_CONTAINERS_H
#define KALM_RENDER_CONTAINERS_H

#include "core/failure.h"

// Lists are separated by spaces, and hold ffmpeg's names.
typedef struct {
    const char* name;
    const char* extensions;
    const char* muxer;
    const char* usual_codec; // for audio whose own codec is not among the next
    const char* audio_codecs;
    const char* subtitle_codecs; // the first is the usual one; NULL when it is for sound alone
    const char* usual_tags;      // NULL when any tag is stored alike
    bool is_matroska;
    bool lists_tags; // as iTunes brought in, and as taggers read
    bool holds_covers;
    bool holds_attachments;
} Container;

typedef struct {
    const char* name;
    const char* encoder;
    bool is_lossy;
    unsigned delay_frames; // that Matroska has no note of, before ffmpeg 6
} Codec;

// Ends with one that has no name.
extern const Container containers[];

// The container that a path's extension names, or NULL.
const Container* container_of_path(const char* path);

// For a name that a container lists.
Codec codec_named(const char* name);

#endif
