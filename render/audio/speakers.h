// Where the channels of surround sound belong. Inside the renderer they are in WAV's order, and a
// WAV channel mask tells their places; a mask of 0 stands for mono, stereo and unknown places.
#ifndef KALM_RENDER_SPEAKERS_H
#define KALM_RENDER_SPEAKERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_SPEAKERS = 18,
    SPEAKER_LFE = 0x8,
    SPEAKERS_AROUND = 0x730, // behind and beside the listener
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

// Whether Vorbis and Opus have these places.
bool speakers_fit_vorbis(uint32_t mask, int channel_count);

void speakers_fill_map(uint32_t mask, int* map);

// These reorder interleaved frames in place.
void speakers_to_wav_order(const Speakers* speakers, double* samples, size_t frame_count);
void speakers_from_wav_order(const Speakers* speakers, double* samples, size_t frame_count);

#endif
