// The containers that ffmpeg writes for us, and the audio codecs that go into them.
#ifndef KALM_RENDER_CONTAINERS_H
#define KALM_RENDER_CONTAINERS_H

#include "core/failure.h"

// Lists are separated by spaces, and hold ffmpeg's names.
typedef struct {
    const char* name;
    const char* extensions;
    const char* muxer;
    const char* audio_codecs;    // the first is for audio whose own codec is not among them
    const char* subtitle_codecs; // the same for subtitles; NULL when it is for sound alone
    const char* usual_tags;      // NULL when any tag is stored alike
    bool is_matroska;
    bool holds_covers;
    bool holds_attachments;
} Container;

typedef struct {
    const char* name;
    const char* encoder;
    bool is_lossy;
    unsigned delay_frames; // that Matroska has no note of, before ffmpeg 6
} Codec;

// NULL past the last.
const Container* container_at(size_t index);

// The container that a path's extension names, or NULL.
const Container* container_of_path(const char* path);

// Whether it has the list of tags that iTunes brought in, and that taggers read.
bool container_lists_tags(const Container* container);

// The codec of that name if the container holds it and it can be written, else NULL.
const Codec* container_codec(const Container* container, const char* name);
const Codec* container_usual_codec(const Container* container);

#endif
