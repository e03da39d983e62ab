// Writes all of a WAV file but its samples. libsndfile cannot stream one, add chunks of any size,
// name markers, leave channels without a place, or turn to RF64 only when that is needed.
#ifndef KALM_RENDER_WAV_OUTPUT_H
#define KALM_RENDER_WAV_OUTPUT_H

#include "audio/metadata.h"
#include "audio/window.h"

typedef struct {
    const SF_INFO* info;
    const Metadata* metadata;
    bool is_bare;        // of all metadata but the speakers
    bool may_grow;       // past 4 GiB, and so into RF64
    GByteArray* leading; // the chunks before the audio, for the caller to free
    size_t early_chunk_bytes;
} WavOutput;

// Writes the header, and moves the window to the samples. A stream gets all its chunks now, and no
// length.
void wav_start(WavOutput* wav, Window* window);

// Adds the other chunks and the sizes. False if a stream lacks chunks that came too late for it.
bool wav_finish(const WavOutput* wav, Window* window, uint64_t frame_count);

#endif
