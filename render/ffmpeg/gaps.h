// Lays a track's decoded sound on the file's timeline, by the time stamps of its frames.
#ifndef KALM_RENDER_GAPS_H
#define KALM_RENDER_GAPS_H

#include "ffmpeg/command.h"
#include "ffmpeg/media.h"

#include <stdint.h>

// After `position` decoded frames comes silence or, for a negative count, sound to be dropped.
typedef struct {
    int64_t position;
    int64_t frame_count;
} Gap;

typedef struct {
    GArray* items; // each Gap in order, for the caller to free; a late start is the first
    int64_t decoded_frames;
    int64_t added_frames; // by all gaps together
    bool is_damaged;      // a packet could not be decoded
    bool is_cut_short;    // it ends earlier than the header says
} Gaps;

// The start of a command that decodes the track. It goes on past damage, and exits with an error if
// more than this share of the packets had some.
Command gaps_decoding(const Media* media, const Stream* track, int tolerated_share);

// Decodes the whole track once, which has this rate and channel count.
bool gaps_find(Gaps* gaps, const Media* media, const Stream* track, int rate_hz, int channel_count,
               Failure* failure);

#endif
