// Every band goes through these layers with the same matrices. Only the biases are its own.
#include "network.h"

#include "band_layer.h"
#include "units.h"

enum {
    BAND_FEATURE_COUNT = CELL_FEATURE_COUNT * CELLS_PER_BAND,
    BAND_GATE_COUNT = GATE_COUNT * BAND_WIDTH,
    BAND_DECODED_COUNT = DECODED_KIND_COUNT * CELLS_PER_BAND,
};

static void normalise_bands(const BandRows* rows, BandRows* normal) {
    for (size_t band = 0; band < BAND_COUNT; ++band) {
        units_normalise(rows->bands[band], BAND_WIDTH, normal->bands[band]);
    }
}

// One frame of a residual block, which adds to `rows`.
static void block_step(const BandBlockWeights* weights, BandRows* means, BandRows* rows) {
    _Alignas(64) BandRows units;
    _Alignas(64) BandRows messages;
    _Alignas(64) float gates[BAND_COUNT][BAND_GATE_COUNT];
    _Alignas(64) BandInputs inputs;
    normalise_bands(rows, &units);
    band_inputs_take(&inputs, &units);
    band_layer_apply(BAND_LAYER(weights->gates), &inputs, NULL, gates);
    for (size_t band = 0; band < BAND_COUNT; ++band) {
        units_step(gates[band], weights->biases[band], BAND_WIDTH, means->bands[band],
                   means->bands[band], units.bands[band]);
    }
    band_inputs_take(&inputs, &units);
    band_layer_apply(BAND_LAYER(weights->mix), &inputs, rows, rows);
    band_layer_apply(BAND_LAYER(weights->message), &inputs, NULL, &messages);
    matrix_product(BAND_COUNT, BAND_COUNT, BAND_WIDTH, weights->routing, &messages, rows, rows);
}

void KERNEL(network_step)(const Weights* weights, NetworkState* state,
                          const FrameFeatures* features, BandRows* hidden) {
    _Alignas(64) BandRows rows;
    matrix_product(BAND_COUNT, BAND_FEATURE_COUNT, BAND_WIDTH, &features->cells,
                   weights->encoder.matrix, weights->encoder.biases, &rows);
    for (size_t block = 0; block < EARLY_BLOCK_COUNT; ++block) {
        block_step(&weights->early[block], &state->early_means[block], &rows);
    }
    KERNEL(trunk_step)(&weights->trunk, &state->trunk, features->conditions, &rows);
    for (size_t block = 0; block < LATE_BLOCK_COUNT; ++block) {
        block_step(&weights->late[block], &state->late_means[block], &rows);
    }
    normalise_bands(&rows, hidden);
}

void KERNEL(network_refine)(const RefinerWeights* weights, RefinerState* state,
                            const float conditions[CONDITION_COUNT], const BandRows* newest,
                            const BandRows* recalled, BandRows* refined) {
    _Alignas(64) BandRows rows;
    _Alignas(64) BandInputs inputs;
    band_inputs_take(&inputs, recalled);
    band_layer_apply(BAND_LAYER(weights->recalled), &inputs, newest, &rows);
    KERNEL(trunk_step)(&weights->trunk, &state->trunk, conditions, &rows);
    for (size_t block = 0; block < REFINER_BLOCK_COUNT; ++block) {
        block_step(&weights->blocks[block], &state->means[block], &rows);
    }
    normalise_bands(&rows, refined);
}

void KERNEL(network_decode)(const DecoderWeights* weights, const BandRows* newest,
                            const BandRows* recalled, Decoded* decoded) {
    _Alignas(64) float inner[BAND_COUNT * DECODER_WIDTH];
    _Alignas(64) BandInputs inputs;
    band_inputs_take(&inputs, newest);
    band_layer_apply(BAND_LAYER(weights->newest), &inputs, weights->biases, inner);
    band_inputs_take(&inputs, recalled);
    band_layer_apply(BAND_LAYER(weights->recalled), &inputs, inner, inner);
    for (size_t i = 0; i < (size_t)BAND_COUNT * DECODER_WIDTH; i += VEC_WIDTH) {
        vec_store(inner + i, vec_at_least(vec_load(inner + i), 0.0F));
    }
    matrix_product(BAND_COUNT, DECODER_WIDTH, BAND_DECODED_COUNT, inner, weights->matrix, NULL,
                   decoded);
}
