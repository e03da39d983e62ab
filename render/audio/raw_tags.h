// The tags of a FLAC or MP3 file as they are, with the custom fields, cover art, chapters and cue
// sheets that libsndfile would drop. They fit only a file of the same type.
#ifndef KALM_RENDER_RAW_TAGS_H
#define KALM_RENDER_RAW_TAGS_H

#include "audio/sink.h"
#include "audio/source.h"

typedef struct {
    int type; // libsndfile's, or 0 for no tags
    uint8_t* bytes;
    size_t size;
} RawTags;

// Gives none for other types, and for tags that are cut short or huge. The caller frees `bytes`.
RawTags raw_tags_read(Source* source, int type);

// FLAC tags with these NAME=value comments.
RawTags raw_tags_of_comments(char* const* comments, size_t count);

// Makes room. Call before anything is written, and give libsndfile no tags.
void raw_tags_reserve(const RawTags* tags, Sink* sink);

// Fills it. header_bytes is the sink's size before the first sample.
void raw_tags_write(const RawTags* tags, Sink* sink, int64_t header_bytes);

#endif
