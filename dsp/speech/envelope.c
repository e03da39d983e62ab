#include "envelope.h"

#include "base/array.h"
#include "base/pi.h"
#include "lpc.h"

#include <math.h>

enum {
    LAG_COUNT = ENVELOPE_ORDER + 1,
};

// The envelope tells speech from pauses, so it may saturate. Unbounded, one strong formant would
// take all the poles, and single precision would not hold the valleys.
static const float least_power = 0.1F;
static const float most_power = 40.0F;

void envelope_init(Envelope* envelope, size_t bin_count, KernelLevel level, Buffers* buffers) {
    const size_t count = bin_count - 1 < ENVELOPE_MAX_BINS ? bin_count - 1 : ENVELOPE_MAX_BINS;
    *envelope = (Envelope){.level = level, .bin_count = bin_count, .modelled_bin_count = count};
    envelope->cosines = buffers_take(buffers, LAG_COUNT * count);
    envelope->scratch = buffers_take(buffers, count);
    envelope->power = buffers_take(buffers, bin_count);
    if (buffers->failed) {
        return;
    }
    for (size_t k = 0; k < count; ++k) {
        const double radians = KALM_PI * ((double)k + 0.5) / (double)count;
        for (size_t lag = 0; lag < LAG_COUNT; ++lag) {
            envelope->cosines[lag * count + k] = (float)cos(radians * (double)lag);
        }
    }
}

static void autocorrelate(const Envelope* envelope, const float* whitened_power,
                          double autocorrelation[LAG_COUNT]) {
    const size_t count = envelope->modelled_bin_count;
    float* bounded = envelope->scratch;
    for (size_t k = 0; k < count; ++k) {
        bounded[k] =
            least_power + (whitened_power[k] < most_power ? whitened_power[k] : most_power);
    }
    for (size_t lag = 0; lag < LAG_COUNT; ++lag) {
        const float* row = envelope->cosines + lag * count;
        autocorrelation[lag] = KERNEL_CALL(envelope->level, array_dot, row, bounded, count);
    }
}

void envelope_update(Envelope* envelope, const float* whitened_power) {
    const size_t count = envelope->modelled_bin_count;
    double autocorrelation[LAG_COUNT];
    double a[LAG_COUNT];
    autocorrelate(envelope, whitened_power, autocorrelation);
    const double error = lpc_levinson(autocorrelation, ENVELOPE_ORDER, a) / (double)count;

    // |A|² / error is a cosine series in the autocorrelation of A's own coefficients.
    float series[LAG_COUNT];
    const double scale = 1.0 / error;
    for (size_t lag = 0; lag < LAG_COUNT; ++lag) {
        double sum = 0.0;
        for (size_t i = lag; i < LAG_COUNT; ++i) {
            sum += a[i] * a[i - lag];
        }
        series[lag] = (float)((lag == 0 ? 1.0 : 2.0) * scale * sum);
    }
    float* inverse = envelope->scratch;
    float* power = envelope->power;
    const KernelLevel level = envelope->level;
    KERNEL_CALL(level, array_combine_rows, envelope->cosines, series, LAG_COUNT, count, inverse);
    for (size_t k = 0; k < count; ++k) {
        power[k] = 1.0F / (inverse[k] > 1e-3F ? inverse[k] : 1e-3F);
    }

    const size_t top_count = count / 4;
    const float top_sum = KERNEL_CALL(level, array_sum, power + count - top_count, top_count);
    buffer_fill(power + count, envelope->bin_count - count, top_sum / (float)top_count);
}
