// Where the channels of surround sound belong. Inside the renderer they are in WAV's order, and a
// WAV channel mask tells their places; a mask of 0 stands for mono, stereo and unknown places.
#ifndef KALM_RENDER_SPEAKERS_H
#define KALM_RENDER_SPEAKERS_H

#include "core/failure.h"

#include <sndfile.h>
#include <stdint.h>

enum {
    MAX_SPEAKERS = 18,
    SPEAKER_LFE = 0x8,
};

// The order of a file's channels.
typedef struct {
    uint32_t mask;
    uint8_t ranks[MAX_SPEAKERS]; // where each comes in WAV's order
} Speakers;

// These give no speakers unless each channel has a place of its own. A map is libsndfile's.
Speakers speakers_of_mask(uint32_t mask, int channel_count);
Speakers speakers_of_map(const int* map, int channel_count);

// What FLAC, and Vorbis and Opus, mean by 3 to 8 channels.
Speakers speakers_of_flac(int channel_count);
Speakers speakers_of_vorbis(int channel_count);

// A lone surround pair is at the sides for some and at the back for others. Puts it at the back.
uint32_t speakers_with_back_pair(uint32_t mask);

// Fails if a lossy codec would move a channel, or take a microphone for the subwoofer.
bool speakers_check_lossy(uint32_t mask, int channel_count, const char* codec,
                          bool has_xiph_layouts, Failure* failure);

// The pair between 60 and 120 degrees, which BS.1770 weights more. In 7.1 the back pair is not it.
uint32_t speakers_beside(uint32_t mask);

bool speakers_write(SNDFILE* file, uint32_t mask); // false if its type has no such layout

typedef enum {
    TO_WAV_ORDER,
    FROM_WAV_ORDER
} Reordering;

// Reorders interleaved frames in place.
void speakers_reorder(const Speakers* speakers, Reordering way, double* samples,
                      size_t frame_count);

#endif
