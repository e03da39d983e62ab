// The stored form: its exact bytes, and what is refused.
#include "check.h"
#include "noise/profile.h"
#include "profile_bytes.h"

#include <math.h>

// Densities 1, 0.5 and 0.25, 31.25 Hz apart. The checksum is zlib's.
static const uint8_t version_1[] = {
    'K', 'A', 'L',  'M',  1, 0, 0, 0,    3, 0, 0,    0,    0,    0,    0xFA, 0x41,
    0,   0,   0x80, 0x3F, 0, 0, 0, 0x3F, 0, 0, 0x80, 0x3E, 0x82, 0x2B, 0x84, 0x67,
};

static void check_holds_version_1(Profile* profile) {
    uint8_t bytes[KALM_MAX_PROFILE_BYTES];
    CHECK(profile_save(profile, bytes) == sizeof version_1);
    CHECK(memcmp(bytes, version_1, sizeof version_1) == 0);
    size_t known = 0;
    const float* density = profile_density(profile, &known);
    CHECK(known == 3 && density[0] == 1.0F && density[1] == 0.5F && density[2] == 0.25F);
}

// Loads from a block of the exact size, so that AddressSanitizer sees any read past it.
static void check_refused(Profile* profile, const uint8_t* bytes, size_t size, KalmStatus status) {
    uint8_t* exact = malloc(size);
    CHECK(exact != NULL);
    memcpy(exact, bytes, size);
    CHECK(profile_load(profile, exact, size) == status);
    free(exact);
    check_holds_version_1(profile);
}

static void test_flipped_bits_and_cuts(Profile* profile) {
    for (size_t bit = 0; bit < 8 * sizeof version_1; bit++) {
        uint8_t bytes[sizeof version_1];
        memcpy(bytes, version_1, sizeof bytes);
        bytes[bit / 8] ^= 1U << (bit % 8);
        check_refused(profile, bytes, sizeof bytes, KALM_ERROR_PROFILE_DAMAGED);
    }
    for (size_t size = 1; size < sizeof version_1; size++) {
        check_refused(profile, version_1, size, KALM_ERROR_PROFILE_DAMAGED);
    }
    CHECK(profile_load(profile, NULL, sizeof version_1) == KALM_ERROR_PROFILE_DAMAGED);
}

static void check_word_refused(Profile* profile, size_t word, uint32_t value, KalmStatus status) {
    uint8_t bytes[sizeof version_1];
    memcpy(bytes, version_1, sizeof bytes);
    profile_bytes_put(bytes, word, value);
    profile_bytes_seal(bytes, sizeof bytes);
    check_refused(profile, bytes, sizeof bytes, status);
}

static void test_bad_fields_under_a_good_checksum(Profile* profile) {
    const KalmStatus damaged = KALM_ERROR_PROFILE_DAMAGED;
    check_word_refused(profile, PROFILE_VERSION_WORD, 2, KALM_ERROR_PROFILE_NEWER);
    check_word_refused(profile, PROFILE_VERSION_WORD, 0, damaged);
    check_word_refused(profile, PROFILE_BIN_COUNT_WORD, 2, damaged);
    check_word_refused(profile, PROFILE_BIN_COUNT_WORD, 0x40000003U, damaged);

    uint8_t bytes[KALM_MAX_PROFILE_BYTES + 4];
    const float values[] = {NAN, INFINITY, -1.0F, 1e13F};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        check_refused(profile, bytes, profile_bytes_flat(bytes, 3, 31.25F, values[i]), damaged);
        check_refused(profile, bytes, profile_bytes_flat(bytes, 3, values[i], 1.0F), damaged);
    }
    check_refused(profile, bytes, profile_bytes_flat(bytes, 1, 31.25F, 1.0F), damaged);
    check_refused(profile, bytes, profile_bytes_flat(bytes, 4092, 31.25F, 1.0F), damaged);
    CHECK(profile_load(profile, bytes, profile_bytes_flat(bytes, 4091, 31.25F, 1.0F)) == KALM_OK);
}

int main(void) {
    Profile* profile = profile_new(3, 31.25);
    profile_learn(profile, (const float[]){1.0F, 0.5F, 0.25F});
    check_holds_version_1(profile);
    CHECK(profile_load(profile, NULL, 0) == KALM_OK);
    size_t known = 0;
    CHECK(profile_density(profile, &known) == NULL);
    CHECK(profile_load(profile, version_1, sizeof version_1) == KALM_OK);
    check_holds_version_1(profile);

    test_flipped_bits_and_cuts(profile);
    test_bad_fields_under_a_good_checksum(profile);
    profile_free(profile);
    return 0;
}
