// What libsndfile cannot do to the WAV files that it writes.
#ifndef KALM_RENDER_WAV_OUTPUT_H
#define KALM_RENDER_WAV_OUTPUT_H

#include "audio/sink.h"
#include "audio/wav.h"

typedef struct {
    Chunks leading;
    Chunks trailing[2];
    bool is_rf64;
    // It becomes RF64 if it passes 4 GiB. libsndfile's own way would make even a short file
    // extensible, which simple readers refuse.
    bool may_grow;
    int64_t data_offset; // the sink's size before the first sample
} WavExtras;

// Sends the header written so far, with all the extra chunks and without a length.
void wav_start_stream(Sink* sink, const WavExtras* extras);

// For a file that is no stream. Call before anything is written.
void wav_reserve(Sink* sink, const WavExtras* extras);

// Adds the chunks to such a file once libsndfile has closed it, and sets its sizes.
void wav_finish(Sink* sink, const WavExtras* extras, uint64_t data_bytes, uint64_t frame_count);

#endif
