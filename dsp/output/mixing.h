// The sums that make the output. A `count` of samples is kept to exactly.
#ifndef KALM_MIXING_H
#define KALM_MIXING_H

#include "base/kernels.h"

#include <stddef.h>

// sums += minuend - subtrahend.
KERNEL_DECLARE(void, mixing_add_difference, const float* minuend, const float* subtrahend,
               size_t count, float* sums);

// output = input_gain * input + noise_gain * noise, rounded alike whatever the count.
KERNEL_DECLARE(void, mixing_weigh, const float* input, float input_gain, const float* noise,
               float noise_gain, size_t count, float* output);

// sums += gain * values, likewise.
KERNEL_DECLARE(void, mixing_add, const float* values, float gain, size_t count, float* sums);

// These two work on spectra from buffers.h. The first moves a share of each bin to `target`.
KERNEL_DECLARE(void, mixing_move_shares, float* spectrum, const float* shares, size_t bin_count,
               float* target);

// The share of its amplitude that each bin lost when `removed` was taken off it, leaving `kept`.
KERNEL_DECLARE(void, mixing_measure_shares, const float* kept, const float* removed,
               size_t bin_count, float* scratch, float* shares);

#endif
