#include "fixtures.h"

float* take(Buffers* buffers, size_t count) {
    float* array = buffers_take(buffers, count);
    CHECK(array != NULL);
    return array;
}

float* take_uniform(Buffers* buffers, size_t count, double low, double high, Random* random) {
    float* array = take(buffers, count);
    for (size_t i = 0; i < count; ++i) {
        array[i] = (float)(low + (high - low) * random_uniform(random));
    }
    return array;
}

void draw_noise_power(float* power, size_t count, double mean, Random* random) {
    for (size_t k = 0; k < count; ++k) {
        power[k] = (float)(-mean * log(1.0 - random_uniform(random)));
    }
}

float* noise_then_vowel(size_t count, double rate_hz, Random* random) {
    float* signal = signal_new(count);
    signal_add_white_noise(signal, count, pow(10.0, -45.0 / 20.0), random);
    double phase = 0.0;
    for (size_t i = count / 2; i < count; ++i) {
        phase += 2.0 * PI * (150.0 + 25.0 * sin(12.0 * (double)i / rate_hz)) / rate_hz;
        for (int harmonic = 1; harmonic <= 20; ++harmonic) {
            signal[i] += (float)(0.11 * sin(harmonic * phase) / harmonic);
        }
    }
    return signal;
}

void process_mono(Kalm* kalm, float* signal, size_t count) {
    const float* input = signal;
    kalm_process(kalm, &input, &signal, count);
}
