// The LPC envelope follows formants, ignores harmonics, and stays finite.
#include "speech/envelope.h"

#include "fixtures.h"

// Two poles, a third of the way up the modelled band.
static double formant(size_t bin, size_t count) {
    const double radians = PI * ((double)bin + 0.5) / (double)count;
    const double radius = 0.85;
    const double above = 1.0 + radius * radius - 2.0 * radius * cos(radians - PI / 3.0);
    const double below = 1.0 + radius * radius - 2.0 * radius * cos(radians + PI / 3.0);
    return 0.6 / (above * below);
}

static void test_flat(Envelope* envelope, float* power) {
    buffer_fill(power, envelope->bin_count, 1.0F);
    envelope_update(envelope, power);
    for (size_t k = 0; k < envelope->bin_count; ++k) {
        CHECK_NEAR(envelope->power[k], 1.0, 0.2);
    }
}

static void test_formant_under_harmonics(Envelope* envelope, float* power) {
    const size_t count = envelope->modelled_bin_count;
    for (size_t k = 0; k < count; ++k) {
        power[k] = (float)(formant(k, count) * (1.0 + cos(PI * ((double)k + 0.5) / 2.0)));
    }
    envelope_update(envelope, power);
    for (size_t k = 0; k < count; ++k) {
        CHECK_NEAR(envelope->power[k], formant(k, count), 0.2 + 0.05 * formant(k, count));
    }
}

static void test_extremes(Envelope* envelope, float* power) {
    const size_t loud_bin_counts[] = {0, 1, 7, 60, envelope->bin_count};
    for (size_t i = 0; i < COUNT_OF(loud_bin_counts); ++i) {
        for (size_t k = 0; k < envelope->bin_count; ++k) {
            power[k] = k < loud_bin_counts[i] ? 1e8F : 0.0F;
        }
        envelope_update(envelope, power);
        for (size_t k = 0; k < envelope->bin_count; ++k) {
            CHECK_RANGE(envelope->power[k], 1e-6, 1e9);
        }
    }
}

int main(void) {
    const size_t bin_counts[] = {129, 181, 257, 769};
    for (size_t i = 0; i < COUNT_OF(bin_counts); ++i) {
        Buffers buffers = {0};
        Envelope envelope;
        envelope_init(&envelope, bin_counts[i], kernel_level_best(), &buffers);
        CHECK(!buffers.failed);
        float* power = take(&buffers, bin_counts[i]);
        test_flat(&envelope, power);
        test_formant_under_harmonics(&envelope, power);
        test_extremes(&envelope, power);
        buffers_free(&buffers);
    }
    return 0;
}
