// Linear PCM and float WAV, for what libsndfile cannot do or does not tell: pipes of any length,
// headers that a crash left behind, integers over 32 bits, and 24 bits in 32-bit slots.
#ifndef KALM_RENDER_WAV_H
#define KALM_RENDER_WAV_H

#include "audio/source.h"

#include <glib.h>

#define WAV_UNTIL_END UINT64_MAX

enum {
    WAV_MAX_CHUNKS = 10000,
    WAV_PCM = 1,
    WAV_FLOAT = 3,
    WAV_ALAW = 6,
    WAV_ULAW = 7,
    WAV_EXTENSIBLE = 0xFFFE,
};

typedef struct {
    char id[5];
    uint64_t offset; // of the chunk's body
    uint64_t size;
} WavChunk;

typedef struct {
    int rate_hz;
    unsigned channel_count;
    unsigned slot_bytes; // a sample's room in the file
    unsigned valid_bits;
    uint32_t speaker_mask;
    bool is_linear; // integer or float samples; nothing else can be decoded here
    bool is_float;
    bool is_extensible;
    bool is_right_justified; // 24 bits at the low end of 32, as arecord writes them
    uint64_t data_offset;
    uint64_t data_bytes; // or WAV_UNTIL_END
    bool is_unfinished;  // the header tells of less audio than follows it
} WavLayout;

// Reads a RIFF or RF64 header up to the first sample. False for anything else.
bool wav_read_layout(Source* source, WavLayout* layout);

// The same from a chunk that encloses a whole file, as the second of two joined ones does.
bool wav_read_form(Source* source, WavChunk form, WavLayout* layout);

// Whether wav_find_justification has to look at the samples first.
bool wav_is_ambiguous(const WavLayout* layout);

// Finds out how 24 bits lie in 32-bit slots. Needs a file.
bool wav_find_justification(Source* source, WavLayout* layout, Failure* failure);

// Reads interleaved frames, full scale at 1. Short at the end.
size_t wav_read_frames(Source* source, const WavLayout* layout, uint64_t first_frame,
                       double* samples, size_t frame_count);

// Steps to the next chunk. Start from a zeroed one.
bool wav_next_chunk(Source* source, WavChunk* chunk);

// Returns the new chunk's body, which is zeroed unless one is given.
uint8_t* wav_add_chunk(GByteArray* chunks, const char* id, const void* body, size_t size);

#endif
