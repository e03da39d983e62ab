#include "profile_format.h"

#include <assert.h>
#include <string.h>

// Every field is one little-endian word. All versions keep the first two and the closing checksum.
enum {
    WORD_BYTES = 4,
    MAGIC_OFFSET = 0,
    VERSION_OFFSET = 4,
    BIN_COUNT_OFFSET = 8,
    BIN_HZ_OFFSET = 12,
    DENSITY_OFFSET = 16,
    FORMAT_VERSION = 1,
    MIN_BINS = 2,
};

static const uint32_t magic = 0x4D4C414BU; // "KALM"
static const float min_bin_hz = 1.0F;
static const float max_bin_hz = 1000.0F;

static_assert(sizeof(float) == WORD_BYTES, "floats are stored as IEEE 754 single precision");
static_assert(DENSITY_OFFSET + (PROFILE_MAX_BINS + 1) * WORD_BYTES <= KALM_MAX_PROFILE_BYTES,
              "the largest spectrum must fit the caller's buffer");

static void write_word(uint8_t* bytes, uint32_t word) {
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        bytes[i] = (uint8_t)(word >> (8 * i));
    }
}

static uint32_t read_word(const uint8_t* bytes) {
    uint32_t word = 0;
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        word |= (uint32_t)bytes[i] << (8 * i);
    }
    return word;
}

static void write_float(uint8_t* bytes, float value) {
    uint32_t word = 0;
    memcpy(&word, &value, sizeof word);
    write_word(bytes, word);
}

static float read_float(const uint8_t* bytes) {
    const uint32_t word = read_word(bytes);
    float value = 0.0F;
    memcpy(&value, &word, sizeof value);
    return value;
}

// The CRC-32 of zlib and PNG.
static uint32_t checksum(const uint8_t* bytes, size_t size) {
    uint32_t remainder = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        remainder ^= bytes[i];
        for (unsigned bit = 0; bit < 8; bit++) {
            remainder = (remainder >> 1) ^ ((remainder & 1U) ? 0xEDB88320U : 0U);
        }
    }
    return ~remainder;
}

static size_t encoded_size(size_t bin_count) {
    return DENSITY_OFFSET + (bin_count + 1) * WORD_BYTES;
}

size_t profile_encode(const ProfileSpectrum* spectrum, uint8_t bytes[KALM_MAX_PROFILE_BYTES]) {
    if (spectrum->bin_count == 0) {
        return 0;
    }
    write_word(bytes + MAGIC_OFFSET, magic);
    write_word(bytes + VERSION_OFFSET, FORMAT_VERSION);
    write_word(bytes + BIN_COUNT_OFFSET, (uint32_t)spectrum->bin_count);
    write_float(bytes + BIN_HZ_OFFSET, spectrum->bin_hz);
    for (size_t bin = 0; bin < spectrum->bin_count; bin++) {
        write_float(bytes + DENSITY_OFFSET + bin * WORD_BYTES, spectrum->density[bin]);
    }
    const size_t size = encoded_size(spectrum->bin_count);
    write_word(bytes + size - WORD_BYTES, checksum(bytes, size - WORD_BYTES));
    return size;
}

// The checksum comes before the version, so that a flipped bit is never taken for a newer format.
static KalmStatus check_envelope(const uint8_t* bytes, size_t size) {
    if (!bytes || size < BIN_COUNT_OFFSET + WORD_BYTES ||
        read_word(bytes + MAGIC_OFFSET) != magic ||
        read_word(bytes + size - WORD_BYTES) != checksum(bytes, size - WORD_BYTES)) {
        return KALM_ERROR_PROFILE_DAMAGED;
    }
    const uint32_t version = read_word(bytes + VERSION_OFFSET);
    if (version > FORMAT_VERSION) {
        return KALM_ERROR_PROFILE_NEWER;
    }
    return version == FORMAT_VERSION && size >= encoded_size(MIN_BINS) ? KALM_OK
                                                                       : KALM_ERROR_PROFILE_DAMAGED;
}

KalmStatus profile_decode(const uint8_t* bytes, size_t size, ProfileSpectrum* spectrum) {
    const KalmStatus status = check_envelope(bytes, size);
    if (status != KALM_OK) {
        return status;
    }
    spectrum->bin_count = read_word(bytes + BIN_COUNT_OFFSET);
    spectrum->bin_hz = read_float(bytes + BIN_HZ_OFFSET);
    if (spectrum->bin_count > PROFILE_MAX_BINS || size != encoded_size(spectrum->bin_count) ||
        !(spectrum->bin_hz >= min_bin_hz && spectrum->bin_hz <= max_bin_hz)) {
        return KALM_ERROR_PROFILE_DAMAGED;
    }
    for (size_t bin = 0; bin < spectrum->bin_count; bin++) {
        const float density = read_float(bytes + DENSITY_OFFSET + bin * WORD_BYTES);
        if (!(density >= 0.0F && density <= PROFILE_MAX_DENSITY)) {
            return KALM_ERROR_PROFILE_DAMAGED;
        }
        spectrum->density[bin] = density;
    }
    return KALM_OK;
}
