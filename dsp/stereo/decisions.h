// Gives the channels one decision, or one each while they carry different sounds.
#ifndef KALM_DECISIONS_H
#define KALM_DECISIONS_H

#include "base/ramp.h"
#include "pairing.h"
#include "suppressor/suppressor.h"

typedef struct {
    size_t channel_count;
    // The first decides for all channels, or for the leader. The second runs only when needed.
    Suppressor suppressors[KALM_MAX_CHANNELS];
    Pairing pairing;
    size_t leader;
    Ramp own_share; // how far the other channel follows the second suppressor
    float* blend;
    const float* removals[KALM_MAX_CHANNELS]; // the result, as in Suppressor
    const float* room_shares[KALM_MAX_CHANNELS];
    Buffers buffers;
} Decisions;

// Returns false when out of memory. decisions_release follows either way.
bool decisions_init(Decisions* decisions, const Stft* stft, size_t channel_count,
                    const Profile* profile, const KalmOptions* options);
void decisions_release(Decisions* decisions);

// The rest is real-time.
void decisions_reset(Decisions* decisions);

// `frame` has all channels.
void decisions_update(Decisions* decisions, const Settings* settings, const Frame* frame);

// Stands for an update when the whole frame is digital silence. Every estimate is kept.
void decisions_rest(Decisions* decisions);

// Has the trackers start again from the profile.
void decisions_take_profile(Decisions* decisions);

// The probability that music plays in either channel.
float decisions_music(const Decisions* decisions);

// How far music is being spared in either channel, from 0 to 1.
float decisions_music_kept(const Decisions* decisions);

// How many of the suppressors are running.
size_t decisions_count(const Decisions* decisions);

#endif
