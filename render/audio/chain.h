// What libsndfile does not tell: where a recording ends and whether it is whole. Recordings may
// follow each other in one file, as recorded streams and `cat` leave them.
#ifndef KALM_RENDER_CHAIN_H
#define KALM_RENDER_CHAIN_H

#include "audio/source.h"
#include "audio/window.h"

typedef struct {
    Window window; // what libsndfile is to see
    uint64_t end;
    bool is_cut_short;
    bool has_holes;
    // The rest is for Ogg.
    bool has_parallel_streams; // as the tracks of a film are
    bool has_vorbis_order;     // as all have but Opus with unplaced or ambisonic channels
    uint64_t audio_bytes;      // without headers, tags and framing
} Link;

// A file of any other type is one link.
Link chain_link(Source* source, uint64_t start);

#endif
