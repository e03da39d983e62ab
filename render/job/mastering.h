// Cleans a track into its encoder, with as many passes as its peaks and its loudness take to come
// out right.
#ifndef KALM_RENDER_MASTERING_H
#define KALM_RENDER_MASTERING_H

#include "job/pass.h"

// Warns of limiting, and of any target that was missed.
bool master(Track* track, Encoder* encoder);

#endif
