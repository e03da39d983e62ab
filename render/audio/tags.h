// Tags and cover art, through TagLib. Between files of one family (ID3, Xiph or MP4) everything is
// copied. Between families, what both have a name for.
#ifndef KALM_RENDER_TAGS_H
#define KALM_RENDER_TAGS_H

#ifdef __cplusplus
extern "C" {
#endif

#include "base/warnings.h"

typedef struct {
    int fd;
    const char* type;   // the extension that TagLib knows it by, or NULL if it has no tags to offer
    bool is_relevelled; // its copy gets another loudness, and so no ReplayGain
} TagFile;

// Whether it has any that say more than which program wrote it.
bool tags_exist(TagFile file);

// The WAV channel mask that a FLAC file states, or -1.
long tags_channel_mask(TagFile file);

// Adds them to a finished file, along with a channel mask unless that is -1. Messages start with
// `name`.
bool tags_copy(TagFile from, TagFile to, long channel_mask, const char* name, Warnings* warnings,
               Failure* failure);

// The same as an ID3v2 tag, for the caller to free. NULL if there are none.
void* tags_as_id3(TagFile from, size_t* size_bytes);

#ifdef __cplusplus
}
#endif

#endif
