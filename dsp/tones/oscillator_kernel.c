// Both directions run s[n] = 2 cos(4 w) s[n - 4] - s[n - 8], with a harmonic in each lane. Four
// interleaved branches hide the latency of the multiplication, and keep the bass exact.
#include "oscillator.h"

#include "phasor.h"

enum {
    BRANCH_COUNT = OSCILLATOR_ROUND / 2,
};

// The phase of each harmonic at a sample, which may lie outside the `length`.
static Phasor phase_at(const Oscillator* oscillator, Vec numbers, size_t length, double sample) {
    const double from_middle = sample - 0.5 * (double)(length - 1);
    const double turns = oscillator->phase_turns + oscillator->turns_per_sample * from_middle;
    return phasor_of_turns(numbers * (float)(turns - (double)(int32_t)turns));
}

// Goertzel's algorithm.
void KERNEL(oscillator_measure)(const Oscillator* oscillator, const float* samples, size_t length,
                                Amplitudes* sums) {
    for (size_t k = 0; k < oscillator->count; k += VEC_WIDTH) {
        const Vec numbers = vec_load(oscillator->numbers + k);
        const Vec turns = numbers * oscillator->turns_per_sample;
        const Phasor stride = phasor_of_turns(turns * (float)BRANCH_COUNT);
        const Vec feedback = 2.0F * stride.re;
        Vec older[BRANCH_COUNT] = {0};
        Vec newer[BRANCH_COUNT] = {0};
        for (size_t i = 0; i < length; i += OSCILLATOR_ROUND) {
            for (size_t branch = 0; branch < BRANCH_COUNT; ++branch) {
                const float* sample = samples + i + branch;
                older[branch] = feedback * newer[branch] + (sample[0] - older[branch]);
                newer[branch] = feedback * older[branch] + (sample[BRANCH_COUNT] - newer[branch]);
            }
        }
        const Phasor advance = phasor_of_turns(turns);
        Phasor sum = {vec_splat(0.0F), vec_splat(0.0F)};
        for (size_t branch = 0; branch < BRANCH_COUNT; ++branch) {
            const Phasor part = {newer[branch] - stride.re * older[branch],
                                 stride.im * older[branch]};
            sum = phasor_add(phasor_times(sum, advance), part);
        }
        const Phasor last = phase_at(oscillator, numbers, length, (double)(length - 1));
        phasor_store(sums->re + k, sums->im + k, phasor_times_conjugate(sum, last));
    }
}

// Adds a vector of harmonics to `lanes`, which holds a vector for each sample.
static void add_harmonics(const Oscillator* oscillator, Vec numbers, Phasor amplitude,
                          size_t length, float* lanes) {
    const Vec turns = numbers * oscillator->turns_per_sample;
    const Phasor advance = phasor_of_turns(turns);
    const Phasor stride = phasor_of_turns(turns * (float)BRANCH_COUNT);
    const Vec feedback = 2.0F * stride.re;
    Phasor value = phasor_times(amplitude, phase_at(oscillator, numbers, length, -BRANCH_COUNT));
    Vec older[BRANCH_COUNT];
    Vec newer[BRANCH_COUNT];
    for (size_t branch = 0; branch < BRANCH_COUNT; ++branch) {
        older[branch] = phasor_times_conjugate(value, stride).re;
        newer[branch] = value.re;
        value = phasor_times(value, advance);
    }
    for (size_t i = 0; i < length; i += OSCILLATOR_ROUND) {
        for (size_t branch = 0; branch < BRANCH_COUNT; ++branch) {
            float* first = lanes + (i + branch) * VEC_WIDTH;
            float* second = first + BRANCH_COUNT * VEC_WIDTH;
            older[branch] = feedback * newer[branch] - older[branch];
            newer[branch] = feedback * older[branch] - newer[branch];
            vec_store(first, vec_load(first) + older[branch]);
            vec_store(second, vec_load(second) + newer[branch]);
        }
    }
}

void KERNEL(oscillator_play)(const Oscillator* oscillator, const Amplitudes* amplitudes,
                             size_t length, float* scratch) {
    memset(scratch, 0, (length + OSCILLATOR_ROUND) * sizeof(Vec));
    for (size_t k = 0; k < oscillator->count; k += VEC_WIDTH) {
        const Phasor amplitude = phasor_load(amplitudes->re + k, amplitudes->im + k);
        if (vec_sum(phasor_norm(amplitude)) > 0.0F) {
            const Vec numbers = vec_load(oscillator->numbers + k);
            add_harmonics(oscillator, numbers, amplitude, length, scratch);
        }
    }
    for (size_t i = 0; i < length; ++i) {
        scratch[i] = vec_sum(vec_load(scratch + i * VEC_WIDTH));
    }
}
