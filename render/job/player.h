// Plays an input through a rack, and gives the two lined up. Kalm's plugins are primed first and
// have their music kept, as dsp/offline does it for every caller.
#ifndef KALM_RENDER_PLAYER_H
#define KALM_RENDER_PLAYER_H

#include "core/aligner.h"
#include "job/outcome.h"
#include "job/recipe.h"

typedef struct Player Player;

// The input is at its start, and has just been rewound again on return. If it `streams`, no more
// than its first seconds are read twice. Fills in the result's latency, priming, tones and music.
// Messages name the file.
Player* player_new(const Recipe* recipe, Rack* rack, Reader* input, bool streams,
                   TrackOutcome* result, Failure* failure);

// Accepts NULL.
void player_free(Player* player);

// The next stretch, valid until the next call. Empty at the end.
Stretch player_next(Player* player);

// The noise estimate at the time of that stretch, or NaN for a plugin that has none.
float player_noise_dbfs(const Player* player);

#endif
