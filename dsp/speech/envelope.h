// The LPC envelope of the pre-whitened spectrum below 8 kHz. Noise alone gives about 1.
#ifndef KALM_ENVELOPE_H
#define KALM_ENVELOPE_H

#include "base/buffers.h"
#include "base/kernels.h"

enum {
    ENVELOPE_ORDER = 16,
    ENVELOPE_MAX_BINS = 256,
};

typedef struct {
    KernelLevel level;
    size_t bin_count;
    size_t modelled_bin_count;
    float* cosines; // a row for each lag
    float* scratch;
    float* power; // the result, for all bins: those above the model take the mean of its top
} Envelope;

void envelope_init(Envelope* envelope, size_t bin_count, KernelLevel level, Buffers* buffers);

// Real-time.
void envelope_update(Envelope* envelope, const float* whitened_power);

#endif
