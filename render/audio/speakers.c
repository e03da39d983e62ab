#include "audio/speakers.h"

#include <string.h>

enum {
    FRONT_PAIR = 0x3,
    CENTRE = 0x4,
    BACK_PAIR = 0x30,
    BACK_CENTRE = 0x100,
    SIDE_PAIR = 0x600,
    LEAST_CHANNELS = 3,
    MOST_XIPH_CHANNELS = 8,
};

// By the bit of the mask.
static const int map_names[MAX_SPEAKERS] = {
    SF_CHANNEL_MAP_LEFT,
    SF_CHANNEL_MAP_RIGHT,
    SF_CHANNEL_MAP_CENTER,
    SF_CHANNEL_MAP_LFE,
    SF_CHANNEL_MAP_REAR_LEFT,
    SF_CHANNEL_MAP_REAR_RIGHT,
    SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
    SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
    SF_CHANNEL_MAP_REAR_CENTER,
    SF_CHANNEL_MAP_SIDE_LEFT,
    SF_CHANNEL_MAP_SIDE_RIGHT,
    SF_CHANNEL_MAP_TOP_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_LEFT,
    SF_CHANNEL_MAP_TOP_FRONT_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
    SF_CHANNEL_MAP_TOP_REAR_LEFT,
    SF_CHANNEL_MAP_TOP_REAR_CENTER,
    SF_CHANNEL_MAP_TOP_REAR_RIGHT,
};

Speakers speakers_of_mask(uint32_t mask, int channel_count) {
    const bool fits = mask >> MAX_SPEAKERS == 0 && __builtin_popcount(mask) == channel_count;
    Speakers speakers = {.mask = fits && channel_count >= LEAST_CHANNELS ? mask : 0};
    for (int i = 0; speakers.mask && i < channel_count; ++i) {
        speakers.ranks[i] = (uint8_t)i;
    }
    return speakers;
}

Speakers speakers_of_map(const int* map, int channel_count) {
    Speakers speakers = {0};
    uint8_t rank = 0;
    for (int bit = 0; bit < MAX_SPEAKERS; ++bit) {
        for (int i = 0; i < channel_count && i < MAX_SPEAKERS; ++i) {
            if (map[i] == map_names[bit]) {
                speakers.mask |= 1U << bit;
                speakers.ranks[i] = rank++;
            }
        }
    }
    return speakers_of_mask(speakers.mask, channel_count).mask ? speakers : (Speakers){0};
}

// Vorbis I, section 4.3.9.
Speakers speakers_of_vorbis(int channel_count) {
    static const Speakers layouts[MOST_XIPH_CHANNELS + 1] = {
        [3] = {FRONT_PAIR | CENTRE, {0, 2, 1}},
        [4] = {FRONT_PAIR | BACK_PAIR, {0, 1, 2, 3}},
        [5] = {FRONT_PAIR | CENTRE | BACK_PAIR, {0, 2, 1, 3, 4}},
        [6] = {FRONT_PAIR | CENTRE | SPEAKER_LFE | BACK_PAIR, {0, 2, 1, 4, 5, 3}},
        [7] = {FRONT_PAIR | CENTRE | SPEAKER_LFE | BACK_CENTRE | SIDE_PAIR, {0, 2, 1, 5, 6, 4, 3}},
        [8] = {FRONT_PAIR | CENTRE | SPEAKER_LFE | BACK_PAIR | SIDE_PAIR, {0, 2, 1, 6, 7, 4, 5, 3}},
    };
    return layouts[channel_count <= MOST_XIPH_CHANNELS ? channel_count : 0];
}

// The same places in WAV's order, but the pair of 5.0 and 5.1 is at the sides.
Speakers speakers_of_flac(int channel_count) {
    const uint32_t mask = speakers_of_vorbis(channel_count).mask;
    const bool has_lone_pair = channel_count == 5 || channel_count == 6;
    return speakers_of_mask(has_lone_pair ? mask ^ BACK_PAIR ^ SIDE_PAIR : mask, channel_count);
}

uint32_t speakers_with_back_pair(uint32_t mask) {
    return (mask & ~(uint32_t)(FRONT_PAIR | CENTRE | SPEAKER_LFE)) == SIDE_PAIR
               ? mask ^ SIDE_PAIR ^ BACK_PAIR
               : mask;
}

bool speakers_check_lossy(uint32_t mask, int channel_count, const char* codec,
                          bool has_xiph_layouts, Failure* failure) {
    const uint32_t usual = speakers_of_vorbis(channel_count).mask;
    if (!mask && (usual & SPEAKER_LFE)) {
        return FAIL(failure,
                    "%s would take %d separate channels for surround sound, and keep only the "
                    "bass of the fourth; write WAV, FLAC, MKV or WebM instead",
                    codec, channel_count);
    }
    return !mask || !has_xiph_layouts || speakers_with_back_pair(mask) == usual ||
           FAIL(failure,
                "%s has no such layout of %d speakers, so channels would change places; write WAV "
                "or FLAC instead",
                codec, channel_count);
}

uint32_t speakers_beside(uint32_t mask) {
    return mask & (mask & SIDE_PAIR ? SIDE_PAIR : BACK_PAIR);
}

bool speakers_write(SNDFILE* file, uint32_t mask) {
    int map[MAX_SPEAKERS];
    int count = 0;
    for (int bit = 0; bit < MAX_SPEAKERS; ++bit) {
        if (mask >> bit & 1) {
            map[count++] = map_names[bit];
        }
    }
    return sf_command(file, SFC_SET_CHANNEL_MAP_INFO, map, count * (int)sizeof *map);
}

void speakers_reorder(const Speakers* speakers, Reordering way, double* samples,
                      size_t frame_count) {
    const bool to_wav = way == TO_WAV_ORDER;
    const size_t channels = (size_t)__builtin_popcount(speakers->mask);
    for (size_t i = 0; channels > 0 && i < frame_count; ++i, samples += channels) {
        double frame[MAX_SPEAKERS];
        memcpy(frame, samples, channels * sizeof *frame);
        for (size_t channel = 0; channel < channels; ++channel) {
            const size_t rank = speakers->ranks[channel];
            samples[to_wav ? rank : channel] = frame[to_wav ? channel : rank];
        }
    }
}
