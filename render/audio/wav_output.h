// What libsndfile cannot do to the WAV files that it writes.
#ifndef KALM_RENDER_WAV_OUTPUT_H
#define KALM_RENDER_WAV_OUTPUT_H

#include "audio/sink.h"

// Sends the WAV header written so far, with the extra chunks and without a length.
void wav_start_stream(Sink* sink, const uint8_t* chunks, size_t size);

// Lets a WAV file pass 4 GiB, by becoming RF64 if it does. libsndfile's own way would make even a
// short file extensible, which simple readers refuse. Call before anything is written.
void wav_allow_growth(Sink* sink);

typedef struct {
    int64_t offset; // the sink's size before the first sample
    uint64_t size_bytes;
    uint64_t frame_count;
    bool is_rf64;
} WavData;

// Adds chunks to a WAV or RF64 file that libsndfile has closed, and sets its sizes.
void wav_finish(Sink* sink, WavData data, const uint8_t* chunks, size_t size);

#endif
