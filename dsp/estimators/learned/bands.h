// The layers that every band goes through with the same weights. Only the biases are its own.
// Matrices have a row for each input. Training shares this code.
#ifndef KALM_BANDS_H
#define KALM_BANDS_H

#include "base/matrix.h"
#include "head.h"
#include "units.h"

enum {
    BAND_WIDTH = 32,
    BAND_CUE_COUNT = CELL_CUE_COUNT * CELLS_PER_BAND,
    BAND_GATE_COUNT = GATE_COUNT * BAND_WIDTH,
    BAND_ADVICE_COUNT = ADVICE_KIND_COUNT * CELLS_PER_BAND,
    EXIT_WIDTH = 48,
};

typedef struct {
    float bands[BAND_COUNT][BAND_WIDTH];
} BandRows;

typedef struct {
    float bands[BAND_COUNT][BAND_GATE_COUNT];
} BandGates;

typedef struct {
    float bands[BAND_COUNT][EXIT_WIDTH];
} ExitRows;

typedef struct {
    float matrix[BAND_CUE_COUNT][BAND_WIDTH];
    BandRows biases;
} EntryWeights;

typedef struct {
    float gates[BAND_WIDTH][BAND_GATE_COUNT];
    BandGates biases;
    float mix[BAND_WIDTH][BAND_WIDTH];    // what a band's units add to its own features
    float tell[BAND_WIDTH][BAND_WIDTH];   // what they tell the other bands
    float routes[BAND_COUNT][BAND_COUNT]; // how much each band hears of each
} BandBlockWeights;

typedef struct {
    float newest[BAND_WIDTH][EXIT_WIDTH];
    float recalled[BAND_WIDTH][EXIT_WIDTH];
    ExitRows biases;
    float advice[EXIT_WIDTH][BAND_ADVICE_COUNT];
} ExitWeights;

static inline void bands_enter(const EntryWeights* weights, const CellCues* cues,
                               BandRows* features) {
    matrix_product(BAND_COUNT, BAND_CUE_COUNT, BAND_WIDTH, cues, weights->matrix, &weights->biases,
                   features);
}

static inline void bands_normalise(const BandRows* features, BandRows* normal,
                                   float factors[BAND_COUNT]) {
    for (size_t band = 0; band < BAND_COUNT; ++band) {
        factors[band] = units_normalise(features->bands[band], BAND_WIDTH, normal->bands[band]);
    }
}

// One frame of a residual block. `means` may be `earlier_means`, and `outputs` may be `inputs`.
static inline void bands_step(const BandBlockWeights* weights, const BandRows* inputs,
                              const BandRows* earlier_means, BandRows* means, BandRows* outputs) {
    _Alignas(64) BandRows rows;
    _Alignas(64) BandRows told;
    _Alignas(64) BandGates gates;
    float factors[BAND_COUNT];
    bands_normalise(inputs, &rows, factors);
    matrix_product(BAND_COUNT, BAND_WIDTH, BAND_GATE_COUNT, &rows, weights->gates, NULL, &gates);
    for (size_t band = 0; band < BAND_COUNT; ++band) {
        units_step(gates.bands[band], weights->biases.bands[band], BAND_WIDTH,
                   earlier_means->bands[band], means->bands[band], rows.bands[band]);
    }
    matrix_product(BAND_COUNT, BAND_WIDTH, BAND_WIDTH, &rows, weights->mix, inputs, outputs);
    matrix_product(BAND_COUNT, BAND_WIDTH, BAND_WIDTH, &rows, weights->tell, NULL, &told);
    matrix_product(BAND_COUNT, BAND_COUNT, BAND_WIDTH, weights->routes, &told, outputs, outputs);
}

// Both frames' features are normalised.
static inline void bands_exit_hidden(const ExitWeights* weights, const BandRows* newest,
                                     const BandRows* recalled, ExitRows* hidden) {
    matrix_product(BAND_COUNT, BAND_WIDTH, EXIT_WIDTH, newest, weights->newest, &weights->biases,
                   hidden);
    matrix_product(BAND_COUNT, BAND_WIDTH, EXIT_WIDTH, recalled, weights->recalled, hidden, hidden);
    for (size_t band = 0; band < BAND_COUNT; ++band) {
        float* row = hidden->bands[band];
        for (size_t i = 0; i < EXIT_WIDTH; i += VEC_WIDTH) {
            vec_store(row + i, vec_at_least(vec_load(row + i), 0.0F));
        }
    }
}

static inline void bands_exit(const ExitWeights* weights, const BandRows* newest,
                              const BandRows* recalled, Advice* advice) {
    _Alignas(64) ExitRows hidden;
    bands_exit_hidden(weights, newest, recalled, &hidden);
    matrix_product(BAND_COUNT, EXIT_WIDTH, BAND_ADVICE_COUNT, &hidden, weights->advice, NULL,
                   advice);
}

#endif
