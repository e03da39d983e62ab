// A phrase after a pause of 3 s, at 15 dB SNR, and where its edges lie.
#ifndef KALM_TEST_PHRASES_H
#define KALM_TEST_PHRASES_H

#include "clip.h"

#define PHRASE_RATE_HZ 16000.0
#define PHRASE_NOISE_DB (-41.0)
#define PHRASE_EDGE_S 0.05

typedef struct {
    Clip speech;
    // The starts of the first and the last stretch in which the voice is louder than the noise.
    double edges_s[2];
} Phrase;

Phrase phrase_of(Clip recording);

double phrase_edge_loss_db(Phrase phrase, size_t edge, Clip output);

#endif
