// Seeded test signals and level measurements.
#ifndef KALM_TEST_SIGNALS_H
#define KALM_TEST_SIGNALS_H

#include <stddef.h>
#include <stdint.h>

// Any seed will do: Random random = {1};
typedef struct {
    uint64_t state;
} Random;

// In [0, 1).
double random_uniform(Random* random);

// From 0 to count - 1.
size_t random_below(Random* random, size_t count);

// Mean 0, variance 1.
double random_normal(Random* random);

// Zeroed samples for the caller to free. Ends the test when out of memory.
float* signal_new(size_t count);

void signal_add_white_noise(float* signal, size_t count, double rms, Random* random);

double signal_rms_db(const float* signal, size_t count);

// Level of the reference over the level of its difference from the signal.
double signal_snr_db(const float* reference, const float* signal, size_t count);

#endif
