#include "network.h"

void KERNEL(network_step)(const Weights* weights, NetworkState* state, const FrameCues* cues,
                          BandRows* features) {
    _Alignas(64) BandRows rows;
    float factors[BAND_COUNT];
    bands_enter(&weights->entry, &cues->cells, &rows);
    for (size_t block = 0; block < BAND_BLOCK_COUNT; ++block) {
        if (block == EARLY_BLOCK_COUNT) {
            KERNEL(trunk_step)(&weights->trunk, &state->trunk, cues->scene, &rows);
        }
        bands_step(&weights->blocks[block], &rows, &state->means[block], &state->means[block],
                   &rows);
    }
    bands_normalise(&rows, features, factors);
}

void KERNEL(network_advise)(const ExitWeights* weights, const BandRows* newest,
                            const BandRows* recalled, Advice* advice) {
    bands_exit(weights, newest, recalled, advice);
}
