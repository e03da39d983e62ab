// The trained network. weights.bin holds one Weights, little-endian, as train/ writes it.
#ifndef KALM_WEIGHTS_H
#define KALM_WEIGHTS_H

#include "cues.h"

enum {
    NETWORK_WIDTH = 128,
    NETWORK_BLOCK_COUNT = 5,
    // A block's first matrix gives each unit's update rate, candidate and output gate.
    NETWORK_GATE_COUNT = 3 * NETWORK_WIDTH,
    // A matrix is stored in strips of so many outputs: [strip][input pair][output][2].
    MATRIX_STRIP_ROWS = 64,
};

// What the recurrent part tells the head about each band.
typedef enum {
    ADVICE_OFFSET, // of the log speech-to-noise ratio
    ADVICE_SLOPE,  // of that ratio against the ripple
    ADVICE_NOISE,  // log of the noise variance over the tracker's
    ADVICE_FREE,
    ADVICE_KIND_COUNT,
} Advice;

typedef enum {
    HEAD_LOG_RATIO,
    HEAD_TRANSITION,
    HEAD_PRESENCE,
    HEAD_OUTPUT_COUNT,
} HeadOutput;

enum {
    ADVICE_COUNT = ADVICE_KIND_COUNT * BAND_COUNT,
    HEAD_INPUT_COUNT = ADVICE_KIND_COUNT + BIN_CUE_COUNT,
    HEAD_WIDTH = 16,
};

// One hidden unit of the perceptron that all bins share.
typedef struct {
    float input[HEAD_INPUT_COUNT];
    float bias;
    float output[HEAD_OUTPUT_COUNT];
} HeadUnit;

// An output is its bias plus its scale times the sum over the 8-bit weights.
#define DENSE_LAYER(input_count, output_count)                                                     \
    struct {                                                                                       \
        int8_t matrix[(input_count) * (output_count)];                                             \
        float scales[output_count];                                                                \
        float biases[output_count];                                                                \
    }

typedef struct {
    DENSE_LAYER(NETWORK_WIDTH, NETWORK_GATE_COUNT) gates;
    DENSE_LAYER(NETWORK_WIDTH, NETWORK_WIDTH) mix;
} BlockWeights;

typedef struct {
    char label[64]; // names the format and its version
    DENSE_LAYER(FRAME_CUE_COUNT, NETWORK_WIDTH) entry;
    BlockWeights blocks[NETWORK_BLOCK_COUNT];
    DENSE_LAYER(NETWORK_WIDTH, ADVICE_COUNT) exit;
    HeadUnit head[HEAD_WIDTH];
} Weights;

const Weights* weights_embedded(void);

#endif
