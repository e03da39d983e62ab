// Lets the denoisers hear the voice and the noise before they clean the first sample.
#ifndef KALM_OFFLINE_PRIMING_H
#define KALM_OFFLINE_PRIMING_H

#include "player.h"

// Reads the recording from its start until each denoiser has heard the voice, but searches no
// further than `longest_search_s`, which may be INFINITY. The caller then rewinds the recording.
// False when out of memory.
bool offline_prime(const OfflinePlayer* player, double longest_search_s);

#endif
