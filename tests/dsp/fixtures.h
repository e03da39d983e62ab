// Inputs that the tests of the core share.
#ifndef KALM_TEST_FIXTURES_H
#define KALM_TEST_FIXTURES_H

#include "base/buffers.h"
#include "check.h"
#include "kalm.h"
#include "signals.h"

#include <math.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PI 3.141592653589793

// buffers_take that ends the test when out of memory.
float* take(Buffers* buffers, size_t count);

// The same, filled with values from `low` to `high`.
float* take_uniform(Buffers* buffers, size_t count, double low, double high, Random* random);

// One frame's power spectrum of white Gaussian noise: exponential in each bin.
void draw_noise_power(float* power, size_t count, double mean, Random* random);

// White noise at -45 dBFS, and from half way on a gliding vowel 25 dB above it. Free it.
float* noise_then_vowel(size_t count, double rate_hz, Random* random);

// Processes one channel in place.
void process_mono(Kalm* kalm, float* signal, size_t count);

#endif
