// The web module's own transform against the sum that defines it.
#include "base/fft.h"
#include "base/fft_complex.h"
#include "fixtures.h"

static void test_transform(size_t size) {
    Random random = {size};
    Buffers buffers = {0};
    const float* input = take_uniform(&buffers, 2 * size, -1.0, 1.0, &random);
    float* spectrum = take(&buffers, 2 * size);
    float* back = take(&buffers, 2 * size);
    ComplexFft* fft = complex_fft_new(size);
    CHECK(fft != NULL);
    complex_fft_forward(fft, input, spectrum);
    for (size_t trial = 0; trial < 16; ++trial) {
        const size_t bin = random_below(&random, size);
        double sum[2] = {0.0};
        for (size_t i = 0; i < size; ++i) {
            const double radians = -2.0 * PI * (double)(bin * i % size) / (double)size;
            sum[0] += input[2 * i] * cos(radians) - input[2 * i + 1] * sin(radians);
            sum[1] += input[2 * i] * sin(radians) + input[2 * i + 1] * cos(radians);
        }
        CHECK_NEAR(spectrum[2 * bin], sum[0], 1e-5 * sqrt((double)size));
        CHECK_NEAR(spectrum[2 * bin + 1], sum[1], 1e-5 * sqrt((double)size));
    }
    complex_fft_inverse(fft, spectrum, back);
    for (size_t i = 0; i < 2 * size; ++i) {
        CHECK_NEAR(back[i] / (double)size, input[i], 1e-5);
    }
    complex_fft_free(fft);
    buffers_free(&buffers);
}

int main(void) {
    for (size_t size = 16; size <= 6144; size = fft_good_size(size + 1)) {
        test_transform(size / 2);
    }
    return 0;
}
