#include "bins.h"

#include "base/simd.h"

static const float power_memory = 0.85F;
static const float floor_rise = 1.008F;  // 4 dB a second
static const float widest_range = 1e-7F; // a floor further down is out of date

static void follow_floor(Observation* observation) {
    const Observation own = *observation;
    const bool is_settling = own.frame_count < SETTLING_FRAMES;
    const float memory = is_settling ? 0.5F : power_memory;
    observation->frame_count += is_settling;
    for (size_t k = 0; k < own.count; k += VEC_WIDTH) {
        const Vec power = vec_load(own.power + k);
        const Vec smoothed = power + memory * (vec_load(own.smoothed + k) - power);
        const Vec risen = vec_max(floor_rise * vec_load(own.floor + k), widest_range * smoothed);
        vec_store(own.smoothed + k, smoothed);
        vec_store(own.floor + k, is_settling ? smoothed : vec_min(risen, smoothed));
    }
}

// Returns the sum of the powers.
static float take_in(const Observation* observation, const float* restrict spectrum) {
    const size_t count = observation->count;
    float* restrict real = observation->bins.real;
    float* restrict imaginary = observation->bins.imaginary;
    for (size_t k = 0; k < count; ++k) {
        real[k] = spectrum[2 * k];
        imaginary[k] = spectrum[2 * k + 1];
    }
    Vec sum = vec_splat(0.0F);
    for (size_t k = 0; k < count; k += VEC_WIDTH) {
        const Vec power = vec_load_norms(spectrum + 2 * k);
        vec_store(observation->power + k, power);
        sum += power;
    }
    return vec_sum(sum);
}

void KERNEL(observation_read)(Observation* observation, const float* spectrum) {
    if (take_in(observation, spectrum) > SILENT_POWER) {
        follow_floor(observation);
    }
}

void KERNEL(observation_peek)(const Observation* observation, const float* spectrum) {
    take_in(observation, spectrum);
}

void KERNEL(observation_write)(const Observation* observation, float* restrict spectrum,
                               float* restrict removed) {
    const float* restrict real = observation->bins.real;
    const float* restrict imaginary = observation->bins.imaginary;
    const size_t count = observation->count;
    for (size_t k = 0; k < count; ++k) {
        removed[2 * k] = spectrum[2 * k] - real[k];
        removed[2 * k + 1] = spectrum[2 * k + 1] - imaginary[k];
        spectrum[2 * k] = real[k];
        spectrum[2 * k + 1] = imaginary[k];
    }
}
