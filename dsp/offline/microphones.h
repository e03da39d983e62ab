// Removes the bleed among three to eight microphones, ahead of their own denoisers.
#ifndef KALM_OFFLINE_MICROPHONES_H
#define KALM_OFFLINE_MICROPHONES_H

#include "player.h"

typedef struct OfflineMicrophones OfflineMicrophones;

// Copies the player. Its denoisers must put out the cleaned sound even if it `listens`: they know
// nothing of the bleed, so the difference is taken here. On failure *microphones is NULL.
KalmStatus offline_microphones_new(const OfflinePlayer* player, OfflineMicrophones** microphones);

// Accepts NULL.
void offline_microphones_free(OfflineMicrophones* microphones);

// Learns the bleed from this much of the recording. The caller then rewinds the recording.
void offline_microphones_prime(OfflineMicrophones* microphones, double length_s);

// The same recording, with this stage and the denoisers as one denoiser.
OfflinePlayer offline_microphones_player(OfflineMicrophones* microphones);

#endif
