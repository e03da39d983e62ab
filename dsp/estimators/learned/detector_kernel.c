#include "detector.h"

#include "dense.h"

void KERNEL(detector_step)(const DetectorWeights* weights, DetectorState* state,
                           const BandRows* hidden) {
    if (++state->skipped_frames < DETECTOR_STRIDE_FRAMES) {
        return;
    }
    state->skipped_frames = 0;
    float row[DETECTOR_WIDTH] = {0.0F};
    dense_add(DENSE(weights->gather), (const float*)hidden, row);
    for (size_t block = 0; block < DETECTOR_BLOCK_COUNT; ++block) {
        DENSE_BLOCK_STEP(weights->blocks[block], state->means[block], row);
    }
    units_normalise(row, DETECTOR_WIDTH, row);
    float logit = weights->bias[0];
    for (size_t i = 0; i < DETECTOR_WIDTH; ++i) {
        logit += row[i] * weights->output[i];
    }
    state->probability = 1.0F / (1.0F + expf(-logit));
}
