// The transform against the sum that defines it.
#include "base/fft.h"

#include "fixtures.h"

static void check_bin(const float* samples, size_t size, size_t bin, const float* spectrum) {
    double real = 0.0;
    double imaginary = 0.0;
    for (size_t i = 0; i < size; ++i) {
        const double radians = -2.0 * PI * (double)(bin * i % size) / (double)size;
        real += samples[i] * cos(radians);
        imaginary += samples[i] * sin(radians);
    }
    const double tolerance = 1e-5 * sqrt((double)size);
    CHECK_NEAR(spectrum[2 * bin], real, tolerance);
    CHECK_NEAR(spectrum[2 * bin + 1], imaginary, tolerance);
}

static void test_transform(size_t size, KernelLevel level) {
    Random random = {size};
    Buffers buffers = {0};
    const float* samples = take_uniform(&buffers, size, -1.0, 1.0, &random);
    float* spectrum = take(&buffers, size + 2);
    float* back = take(&buffers, size);
    Fft* fft = fft_new(size, level);
    CHECK(fft != NULL);

    fft_forward(fft, samples, spectrum);
    for (size_t bin = 0; bin <= size / 2; ++bin) {
        check_bin(samples, size, bin, spectrum);
    }
    fft_inverse(fft, spectrum, back);
    for (size_t i = 0; i < size; ++i) {
        CHECK_NEAR(back[i] / (double)size, samples[i], 1e-5);
    }
    fft_free(fft);
    buffers_free(&buffers);
}

static void test_good_sizes(void) {
    for (size_t count = 256; count <= 6144; ++count) {
        const size_t size = fft_good_size(count);
        CHECK_RANGE((double)size, (double)count, 1.125 * (double)count);
        CHECK(fft_good_size(size) == size);
    }
    CHECK(fft_good_size(1408) == 1440);
}

int main(void) {
    test_good_sizes();
    // The first four leave every remainder of the widest vector.
    const size_t sizes[] = {16, 20, 24, 28, 256, 360, 1440, 6144};
    for (size_t i = 0; i < COUNT_OF(sizes); ++i) {
        test_transform(sizes[i], KERNEL_LEVEL_C);
        test_transform(sizes[i], kernel_level_best());
    }
    fft_free(NULL);
    return 0;
}
