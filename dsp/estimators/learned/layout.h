// The layout of weights.bin. `python3 -m train.export` writes this from train/model/network.py.
#ifndef KALM_LAYOUT_H
#define KALM_LAYOUT_H

#include "extractor.h"

_Static_assert(BAND_COUNT == 24 && CELL_FEATURE_COUNT == 10 && CONDITION_COUNT == 16,
               "the network was trained on other features");

enum {
    BAND_WIDTH = 32,
    EARLY_BLOCK_COUNT = 2,
    TRUNK_WIDTH = 128,
    TRUNK_BLOCK_COUNT = 4,
    LATE_BLOCK_COUNT = 2,
    REFINER_BLOCK_COUNT = 2,
    DECODER_WIDTH = 48,
    HEAD_WIDTH = 12,
    DETECTOR_WIDTH = 64,
    DETECTOR_BLOCK_COUNT = 2,
    DETECTOR_STRIDE_FRAMES = 4,
    DENSE_STRIP_OUTPUTS = 64,
    BAND_WEIGHT_LIMIT = 4096,
};

typedef struct {
    float matrix[80][32];
    float biases[24][32];
} EncoderWeights;

typedef struct {
    struct {
        int16_t matrix[32 * 96];
        float scales[96];
    } gates;
    float biases[24][96];
    struct {
        int16_t matrix[32 * 32];
        float scales[32];
    } mix;
    struct {
        int16_t matrix[32 * 32];
        float scales[32];
    } message;
    float routing[24][24];
} BandBlockWeights;

typedef struct {
    float conditioning[16][128];
    struct {
        int8_t matrix[768 * 128];
        float scales[128];
    } gather;
    struct {
        float biases[384];
        struct {
            int8_t matrix[128 * 384];
            float scales[384];
        } gates;
        struct {
            int8_t matrix[128 * 128];
            float scales[128];
        } mix;
    } blocks[4];
    struct {
        int8_t matrix[128 * 768];
        float scales[768];
    } scatter;
} TrunkWeights;

typedef struct {
    struct {
        int16_t matrix[32 * 48];
        float scales[48];
    } newest;
    struct {
        int16_t matrix[32 * 48];
        float scales[48];
    } recalled;
    float biases[24][48];
    float matrix[48][32];
} DecoderWeights;

typedef struct {
    float inputs[12][16];
    float biases[12];
    float outputs[12][4];
    float output_biases[4];
} HeadWeights;

typedef struct {
    float output[64];
    float bias[1];
    struct {
        int8_t matrix[768 * 64];
        float scales[64];
    } gather;
    struct {
        float biases[192];
        struct {
            int8_t matrix[64 * 192];
            float scales[192];
        } gates;
        struct {
            int8_t matrix[64 * 64];
            float scales[64];
        } mix;
    } blocks[2];
} DetectorWeights;

typedef struct {
    struct {
        int16_t matrix[32 * 32];
        float scales[32];
    } recalled;
    TrunkWeights trunk;
    BandBlockWeights blocks[2];
} RefinerWeights;

typedef struct {
    char label[64];
    EncoderWeights encoder;
    BandBlockWeights early[2];
    TrunkWeights trunk;
    BandBlockWeights late[2];
    DecoderWeights decoders[2];
    HeadWeights heads[2];
    DetectorWeights detector;
    RefinerWeights refiner;
} Weights;

#endif
