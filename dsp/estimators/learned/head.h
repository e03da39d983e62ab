// The network's head: turns what is decoded for each cell, and its features, into the Kalman model.
#ifndef KALM_HEAD_H
#define KALM_HEAD_H

#include "kalman/kalman.h"
#include "weights.h"

// What the decoder writes for each cell.
typedef enum {
    DECODED_OFFSET,      // of the log speech-to-noise ratio
    DECODED_RIPPLE_GAIN, // how much that ratio follows the ripple
    DECODED_LOG_NOISE,   // of the noise variance over the tracker's
    DECODED_LATENT,
    DECODED_KIND_COUNT,
} DecodedKind;

enum {
    HEAD_NEIGHBOUR_COUNT = 2,
};

typedef struct {
    float bands[BAND_COUNT][DECODED_KIND_COUNT][CELLS_PER_BAND];
} Decoded;

// The frame to be modelled, and two others whose whitened power the head sees too.
typedef struct {
    const CellFeatures* own;
    const CellFeatures* neighbours[HEAD_NEIGHBOUR_COUNT];
} HeadView;

// Writes the model of every cell. Unless `dereverb` is 0, it also writes that amount times the
// share of each cell's removal that is reverberation. Real-time.
KERNEL_DECLARE(void, head_estimate, const HeadWeights* weights, const Decoded* decoded,
               const HeadView* view, KalmanModel model, float dereverb, float* room_share);

#endif
