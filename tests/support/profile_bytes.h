// Builds stored noise profiles from the documented layout, apart from the code under test.
#ifndef KALM_TEST_PROFILE_BYTES_H
#define KALM_TEST_PROFILE_BYTES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    PROFILE_VERSION_WORD = 1,
    PROFILE_BIN_COUNT_WORD = 2,
    PROFILE_BIN_HZ_WORD = 3,
    PROFILE_DENSITY_WORD = 4,
};

static inline void profile_bytes_put(uint8_t* bytes, size_t word, uint32_t value) {
    for (size_t i = 0; i < 4; i++) {
        bytes[4 * word + i] = (uint8_t)(value >> (8 * i));
    }
}

static inline void profile_bytes_put_float(uint8_t* bytes, size_t word, float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    profile_bytes_put(bytes, word, bits);
}

// Makes the last four bytes the checksum of the rest.
static inline void profile_bytes_seal(uint8_t* bytes, size_t size) {
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * (size - 4); bit++) {
        const uint32_t feedback = (crc ^ (uint32_t)(bytes[bit / 8] >> (bit % 8))) & 1U;
        crc = (crc >> 1) ^ (feedback * 0xEDB88320U);
    }
    profile_bytes_put(bytes + size - 4, 0, ~crc);
}

// A version 1 profile of white noise. Returns its size.
static inline size_t profile_bytes_flat(uint8_t* bytes, uint32_t bin_count, float bin_hz,
                                        float density) {
    const uint8_t magic[] = {'K', 'A', 'L', 'M'};
    memcpy(bytes, magic, sizeof magic);
    profile_bytes_put(bytes, PROFILE_VERSION_WORD, 1);
    profile_bytes_put(bytes, PROFILE_BIN_COUNT_WORD, bin_count);
    profile_bytes_put_float(bytes, PROFILE_BIN_HZ_WORD, bin_hz);
    for (size_t bin = 0; bin < bin_count; bin++) {
        profile_bytes_put_float(bytes, PROFILE_DENSITY_WORD + bin, density);
    }
    const size_t size = 4 * ((size_t)PROFILE_DENSITY_WORD + bin_count + 1);
    profile_bytes_seal(bytes, size);
    return size;
}

#endif
