#include "offset.h"

#include "base/simd.h"

Moments KERNEL(offset_measure)(const float* input, const float* estimate, size_t count) {
    // Taken from the first sample, a large offset does not round the variance away.
    const float origin = input[0] - estimate[0];
    Vec sums[2] = {0};
    Vec squares[2] = {0};
    Vec peaks[2] = {0};
    size_t i = 0;
    for (; i + 2 * VEC_WIDTH <= count; i += 2 * VEC_WIDTH) {
        for (size_t half = 0; half < 2; ++half) {
            const Vec sample = vec_load(input + i + half * VEC_WIDTH);
            const Vec value = sample - vec_load(estimate + i + half * VEC_WIDTH) - origin;
            sums[half] += value;
            squares[half] += value * value;
            peaks[half] = vec_max(peaks[half], sample * sample);
        }
    }
    float sum = vec_sum(sums[0] + sums[1]);
    float square = vec_sum(squares[0] + squares[1]);
    float lanes[VEC_WIDTH];
    vec_store(lanes, vec_max(peaks[0], peaks[1]));
    float peak = 0.0F;
    for (size_t lane = 0; lane < VEC_WIDTH; ++lane) {
        peak = lanes[lane] > peak ? lanes[lane] : peak;
    }
    for (; i < count; ++i) {
        const float value = input[i] - estimate[i] - origin;
        sum += value;
        square += value * value;
        peak = input[i] * input[i] > peak ? input[i] * input[i] : peak;
    }
    const float mean = sum / (float)count;
    const float variance = square / (float)count - mean * mean;
    return (Moments){origin + mean, variance > 0.0F ? variance : 0.0F, sqrtf(peak)};
}
