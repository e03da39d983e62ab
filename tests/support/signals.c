#include "signals.h"

#include "check.h"

#include <math.h>

static const double two_pi = 6.283185307179586;
static const double least_energy = 1e-300;

double random_uniform(Random* random) {
    // A 64-bit linear congruential generator, of which only the top bits are used.
    random->state = (random->state + 1U) * 6364136223846793005ULL;
    return (double)(random->state >> 11U) / 9007199254740992.0;
}

size_t random_below(Random* random, size_t count) {
    return (size_t)(random_uniform(random) * (double)count);
}

double random_normal(Random* random) {
    const double radius = sqrt(-2.0 * log(1.0 - random_uniform(random)));
    return radius * cos(two_pi * random_uniform(random));
}

float* signal_new(size_t count) {
    float* signal = calloc(count + 1, sizeof(float));
    CHECK(signal != NULL);
    return signal;
}

void signal_add_white_noise(float* signal, size_t count, double rms, Random* random) {
    for (size_t i = 0; i < count; ++i) {
        signal[i] += (float)(rms * random_normal(random));
    }
}

double signal_rms_db(const float* signal, size_t count) {
    double energy = least_energy;
    for (size_t i = 0; i < count; ++i) {
        energy += (double)signal[i] * signal[i];
    }
    return 10.0 * log10(energy / (double)count);
}

double signal_snr_db(const float* reference, const float* signal, size_t count) {
    double error_energy = least_energy;
    for (size_t i = 0; i < count; ++i) {
        const double error = (double)signal[i] - reference[i];
        error_energy += error * error;
    }
    return signal_rms_db(reference, count) - 10.0 * log10(error_energy / (double)count);
}
