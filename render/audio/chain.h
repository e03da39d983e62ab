// Ogg, FLAC and AIFF recordings that follow each other in one file, as recorded streams and `cat`
// leave them. libsndfile stops after the first.
#ifndef KALM_RENDER_CHAIN_H
#define KALM_RENDER_CHAIN_H

#include "audio/source.h"

// The offset at which the link that starts at `start` ends. A file of any other type is one link.
uint64_t chain_link_end(Source* source, uint64_t start);

// Whether an AIFF, AU or W64 header tells of more bytes than there are, which libsndfile hides.
bool chain_promises_more(Source* source, uint64_t start);

// Whether Ogg streams run side by side in it, as the tracks of a film do.
bool chain_has_parallel_streams(Source* source);

typedef struct {
    bool has_vorbis_order; // as all have but Opus with unplaced or ambisonic channels
    bool has_end;          // its last page is whole, and is marked as the last
    uint64_t audio_bytes;  // without headers, tags and framing
} OggLink;

OggLink chain_survey_ogg(Source* source, uint64_t start, uint64_t end);

#endif
