// The libFuzzer target for restoring LV2 State.
#ifndef KALM_TEST_FUZZ_STATE_H
#define KALM_TEST_FUZZ_STATE_H

#include <stddef.h>
#include <stdint.h>

// An input is one byte of these flags, then the stored profile. The two lowest bits pick a host.
enum {
    FUZZ_HOST_COUNT = 4,
    FUZZ_MEND_SIZE = 1U << 2U,     // make the bin count fit the size
    FUZZ_MEND_CHECKSUM = 1U << 3U, // which a fuzzer would never guess
    FUZZ_HOLD = 1U << 4U,
    FUZZ_LEARNED = 1U << 5U,
    FUZZ_ADD_TRIGGER = 1U << 6U, // a second property, made of the last bytes
    FUZZ_AS_PRESET = 1U << 7U,   // the bytes go under the key that presets use
};

int LLVMFuzzerInitialize(int* argc, char*** argv);
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

#endif
