// Lets the denoisers hear the voice and the noise before they clean the first sample.
#ifndef KALM_OFFLINE_PRIMING_H
#define KALM_OFFLINE_PRIMING_H

#include "player.h"

// Reads the recording from its start until each denoiser has heard the voice, but searches no
// further than `longest_search_s`, which may be INFINITY. The caller then rewinds the recording.
// False when out of memory.
bool offline_prime(const OfflinePlayer* player, double longest_search_s);

enum {
    OFFLINE_BLEED_SEARCH_S = 120, // by which time everyone has said hello
};

// offline_prime stops at the first voice, but bleed is learned only from both. So before it, play
// this much of a recording of two microphones, and rewind.
void offline_prime_stereo_bleed(const OfflinePlayer* player, double length_s);

#endif
