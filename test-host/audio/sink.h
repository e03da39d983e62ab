// Carries libsndfile's bytes to a target. It notices every failed write, which libsndfile's
// encoders do not, and lets any type go down a pipe: WAV as it is made, others once complete.
#ifndef KALM_RENDER_SINK_H
#define KALM_RENDER_SINK_H

#include "audio/target.h"

#include <sndfile.h>
#include <stdint.h>

typedef struct {
    Target* target;
    int scratch; // stands in for a target that cannot seek, else -1
    int64_t position;
    int64_t size;
    int64_t room_bytes; // kept free after the RIFF header
    bool is_streaming;  // new bytes go straight to the target, and rewrites are dropped
    bool is_sealed;     // all writes are dropped
    bool is_rf64;
    int error; // errno of the first failed write, else 0
} Sink;

bool sink_open(Sink* sink, Target* target, Failure* failure);
void sink_close(Sink* sink);

SNDFILE* sink_open_sndfile(Sink* sink, SF_INFO* info);

// Sends the WAV header written so far, with the extra chunks and without a length.
void sink_stream_wav(Sink* sink, const uint8_t* chunks, size_t size);

// Lets a WAV file pass 4 GiB, by becoming RF64 if it does. libsndfile's own way would make even a
// short file extensible, which simple readers refuse. Call before anything is written.
void sink_allow_growth(Sink* sink);

typedef struct {
    int64_t offset; // the sink's size before the first sample
    uint64_t size_bytes;
    uint64_t frame_count;
} WavData;

// Adds chunks to a WAV or RF64 file that libsndfile has closed, and sets its sizes.
void sink_finish_wav(Sink* sink, WavData data, const uint8_t* chunks, size_t size);

// Sends what had to wait for the file to be complete.
void sink_flush(Sink* sink);

#endif
