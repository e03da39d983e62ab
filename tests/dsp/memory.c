// What the core allocates, and when.
#include "../plugin/interpose.h"
#include "bank/stft.h"
#include "fixtures.h"

#include <malloc.h>

// FFTW allocates while it runs some of its plans, so each size that a rate leads to is tried.
static void test_no_transform_allocates(void) {
    size_t last_size = 0;
    for (size_t hop = KALM_MIN_RATE_HZ / 125; hop <= KALM_MAX_RATE_HZ / 125; hop += 2) {
        const size_t size = fft_good_size(STFT_HOPS_PER_FRAME * hop);
        if (size == last_size) {
            continue;
        }
        last_size = size;
        const long at_start = interposer.allocation_count;
        Stft stft;
        CHECK(stft_init(&stft, 125.0 * (double)hop, KERNEL_LEVEL_C));
        CHECK(stft.fft_size == size);
        float* spectrum = take(&stft.buffers, stft_spectrum_length(&stft));
        const Interposer before = interposer;
        CHECK(before.allocation_count > at_start);

        fft_forward(stft.fft, stft.windowed, spectrum);
        fft_inverse(stft.fft, spectrum, stft.transformed);
        CHECK(interposer.allocation_count == before.allocation_count);
        CHECK(interposer.lock_count == before.lock_count);
        stft_release(&stft);
    }
}

static double heap_bytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static void test_size_of_an_instance(double rate_hz) {
    const double bytes_before = heap_bytes();
    Kalm* kalm = NULL;
    CHECK(kalm_new(rate_hz, KALM_MAX_CHANNELS, &kalm) == KALM_OK);
    const double kibibytes = (heap_bytes() - bytes_before) / 1024.0;
    kalm_free(kalm);
    printf("stereo at %.0f Hz: %.0f KiB\n", rate_hz, kibibytes);
    CHECK_RANGE(kibibytes, 16.0, 4096.0);
}

int main(void) {
    test_size_of_an_instance(48000.0);
    test_size_of_an_instance(KALM_MAX_RATE_HZ);
    test_no_transform_allocates();
    return 0;
}
