// The sums of samples that make the output. Each takes exactly `count` samples.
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

#endif
