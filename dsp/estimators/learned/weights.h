// The trained network. weights.bin holds one Weights, little-endian, as train/ writes it.
#ifndef KALM_WEIGHTS_H
#define KALM_WEIGHTS_H

#include "layout.h"

// Each band's hidden state.
typedef struct {
    float bands[BAND_COUNT][BAND_WIDTH];
} BandRows;

const Weights* weights_embedded(void);

#endif
