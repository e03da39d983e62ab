// The trained network. weights.bin holds one Weights, little-endian, as train/ writes it.
#ifndef KALM_WEIGHTS_H
#define KALM_WEIGHTS_H

#include "bands.h"
#include "outlook.h"

enum {
    // Band blocks before the trunk, and in all.
    EARLY_BLOCK_COUNT = 2,
    BAND_BLOCK_COUNT = 4,
    TRUNK_WIDTH = 128,
    TRUNK_BLOCK_COUNT = 4,
    TRUNK_GATE_COUNT = GATE_COUNT * TRUNK_WIDTH,
    FEATURE_COUNT = BAND_COUNT * BAND_WIDTH,
    // A trunk's matrix is stored in strips of so many outputs: [strip][input pair][output][2].
    DENSE_STRIP_OUTPUTS = 64,
};

// An output is its scale times the sum over the 8-bit weights.
#define DENSE_LAYER(input_count, output_count)                                                     \
    struct {                                                                                       \
        int8_t matrix[(input_count) * (output_count)];                                             \
        float scales[output_count];                                                                \
    }

typedef struct {
    DENSE_LAYER(TRUNK_WIDTH, TRUNK_GATE_COUNT) gates;
    float biases[TRUNK_GATE_COUNT];
    DENSE_LAYER(TRUNK_WIDTH, TRUNK_WIDTH) mix;
} TrunkBlockWeights;

typedef struct {
    float scene[SCENE_CUE_COUNT][TRUNK_WIDTH];
    DENSE_LAYER(FEATURE_COUNT, TRUNK_WIDTH) gather;
    TrunkBlockWeights blocks[TRUNK_BLOCK_COUNT];
    DENSE_LAYER(TRUNK_WIDTH, FEATURE_COUNT) scatter;
} TrunkWeights;

typedef struct {
    char label[64]; // names the format and its version
    EntryWeights entry;
    BandBlockWeights blocks[BAND_BLOCK_COUNT];
    ExitWeights exits[OUTLOOK_COUNT];
    HeadUnit heads[OUTLOOK_COUNT][HEAD_WIDTH];
    TrunkWeights trunk;
} Weights;

const Weights* weights_embedded(void);

#endif
