#include "audio/speakers.h"

#include <sndfile.h>
#include <string.h>

enum {
    LEFT = 0x1,
    RIGHT = 0x2,
    CENTRE = 0x4,
    BACK_LEFT = 0x10,
    BACK_RIGHT = 0x20,
    BACK_CENTRE = 0x100,
    SIDE_LEFT = 0x200,
    SIDE_RIGHT = 0x400,
    BACK_PAIR = BACK_LEFT | BACK_RIGHT,
    SIDE_PAIR = SIDE_LEFT | SIDE_RIGHT,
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

static int count_of(uint32_t mask) {
    return __builtin_popcount(mask);
}

Speakers speakers_of_mask(uint32_t mask, int channel_count) {
    Speakers speakers = {0};
    if (channel_count >= LEAST_CHANNELS && mask >> MAX_SPEAKERS == 0 &&
        count_of(mask) == channel_count) {
        speakers.mask = mask;
        for (int i = 0; i < channel_count; ++i) {
            speakers.ranks[i] = (uint8_t)i;
        }
    }
    return speakers;
}

static Speakers speakers_at(const uint32_t* places, int channel_count) {
    uint32_t mask = 0;
    for (int i = 0; i < channel_count; ++i) {
        mask |= places[i];
    }
    Speakers speakers = speakers_of_mask(mask, channel_count);
    for (int i = 0; speakers.mask && i < channel_count; ++i) {
        speakers.ranks[i] = (uint8_t)count_of(mask & (places[i] - 1));
    }
    return speakers;
}

Speakers speakers_of_map(const int* map, int channel_count) {
    if (channel_count > MAX_SPEAKERS) {
        return (Speakers){0};
    }
    uint32_t places[MAX_SPEAKERS] = {0};
    for (int i = 0; i < channel_count; ++i) {
        for (int bit = 0; bit < MAX_SPEAKERS; ++bit) {
            places[i] |= (uint32_t)(map[i] == map_names[bit]) << bit;
        }
    }
    return speakers_at(places, channel_count);
}

static bool is_xiph_surround(int channel_count) {
    return channel_count >= LEAST_CHANNELS && channel_count <= MOST_XIPH_CHANNELS;
}

// Vorbis I, section 4.3.9.
Speakers speakers_of_vorbis(int channel_count) {
    static const uint32_t places[][MOST_XIPH_CHANNELS] = {
        {LEFT, CENTRE, RIGHT},
        {LEFT, RIGHT, BACK_LEFT, BACK_RIGHT},
        {LEFT, CENTRE, RIGHT, BACK_LEFT, BACK_RIGHT},
        {LEFT, CENTRE, RIGHT, BACK_LEFT, BACK_RIGHT, SPEAKER_LFE},
        {LEFT, CENTRE, RIGHT, SIDE_LEFT, SIDE_RIGHT, BACK_CENTRE, SPEAKER_LFE},
        {LEFT, CENTRE, RIGHT, SIDE_LEFT, SIDE_RIGHT, BACK_LEFT, BACK_RIGHT, SPEAKER_LFE},
    };
    return is_xiph_surround(channel_count)
               ? speakers_at(places[channel_count - LEAST_CHANNELS], channel_count)
               : (Speakers){0};
}

// The same places in WAV's order, but the pair of 5.0 and 5.1 is at the sides.
Speakers speakers_of_flac(int channel_count) {
    const uint32_t mask = speakers_of_vorbis(channel_count).mask;
    const bool has_lone_pair = channel_count == 5 || channel_count == 6;
    return speakers_of_mask(has_lone_pair ? mask ^ BACK_PAIR ^ SIDE_PAIR : mask, channel_count);
}

uint32_t speakers_with_back_pair(uint32_t mask) {
    return (mask & ~(uint32_t)(LEFT | RIGHT | CENTRE | SPEAKER_LFE)) == SIDE_PAIR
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

void speakers_fill_map(uint32_t mask, int* map) {
    for (int bit = 0; bit < MAX_SPEAKERS; ++bit) {
        if (mask >> bit & 1) {
            *map++ = map_names[bit];
        }
    }
}

static void reorder(const Speakers* speakers, bool to_wav, double* samples, size_t frame_count) {
    const size_t channels = (size_t)count_of(speakers->mask);
    for (size_t i = 0; channels > 0 && i < frame_count; ++i, samples += channels) {
        double frame[MAX_SPEAKERS];
        memcpy(frame, samples, channels * sizeof *frame);
        for (size_t channel = 0; channel < channels; ++channel) {
            const size_t rank = speakers->ranks[channel];
            samples[to_wav ? rank : channel] = frame[to_wav ? channel : rank];
        }
    }
}

void speakers_to_wav_order(const Speakers* speakers, double* samples, size_t frame_count) {
    reorder(speakers, true, samples, frame_count);
}

void speakers_from_wav_order(const Speakers* speakers, double* samples, size_t frame_count) {
    reorder(speakers, false, samples, frame_count);
}
