#include "trunk.h"

#include "dense.h"

void KERNEL(trunk_step)(const TrunkWeights* weights, TrunkState* state,
                        const float conditions[CONDITION_COUNT], BandRows* hidden) {
    float row[TRUNK_WIDTH] = {0.0F};
    for (size_t condition = 0; condition < CONDITION_COUNT; ++condition) {
        for (size_t i = 0; i < TRUNK_WIDTH; ++i) {
            row[i] += conditions[condition] * weights->conditioning[condition][i];
        }
    }
    dense_add(DENSE(weights->gather), (const float*)hidden, row);
    for (size_t block = 0; block < TRUNK_BLOCK_COUNT; ++block) {
        DENSE_BLOCK_STEP(weights->blocks[block], state->means[block], row);
    }
    units_normalise(row, TRUNK_WIDTH, row);
    dense_add(DENSE(weights->scatter), row, (float*)hidden);
}
