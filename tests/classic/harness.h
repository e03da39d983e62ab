// Classic through its public interface, on made-up speech.
#ifndef KALM_TEST_HARNESS_H
#define KALM_TEST_HARNESS_H

#include "kalm.h"

// At the deepest reduction.
KalmClassic* harness_new(double rate_hz, KalmMethod method);

// Returns the output, for the caller to free, and frees the instance.
float* harness_finish(KalmClassic* classic, const float* input, size_t count);

// Vowels of 0.2 s with nothing above 3.4 kHz, each after a pause of 0.2 s. For the caller to free.
float* harness_vowels(double rate_hz, size_t count);

void harness_add_tone(float* signal, size_t count, double cycles_per_frame, double amplitude);

// NaN when any sample is.
double harness_peak(const float* signal, size_t count);

#endif
