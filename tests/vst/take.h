// Two channels of a buzz that comes and goes in noise, and ways to play them.
#ifndef KALM_TEST_TAKE_H
#define KALM_TEST_TAKE_H

#include "player.h"

enum {
    TAKE_FRAMES = 12000,
};

typedef struct {
    float samples[KALM_MAX_CHANNELS][TAKE_FRAMES];
} Take;

void take_fill(Take* take, double noise_rms);
bool takes_are_equal(const Take* first, const Take* second);

// Fills the take with noise at -40 dB, and plays it.
void take_play(Take* take, Player* player, size_t block_frames);

#endif
