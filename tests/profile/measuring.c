// Measuring a profile, and carrying it to another frequency grid.
#include "check.h"
#include "noise/profile.h"

#include <math.h>
#include <string.h>

enum {
    BINS = 257,
};

static void learn_flat(Profile* profile, float density) {
    float frame[BINS];
    for (size_t bin = 0; bin < BINS; bin++) {
        frame[bin] = density;
    }
    profile_learn(profile, frame);
}

static float first_bin(const Profile* profile) {
    size_t known = 0;
    const float* density = profile_density(profile, &known);
    CHECK(density != NULL && known == BINS);
    return density[0];
}

static void test_mean_begin_and_clear(void) {
    Profile* profile = profile_new(BINS, 31.25);
    uint8_t bytes[KALM_MAX_PROFILE_BYTES];
    size_t known = 1;
    CHECK(profile_density(profile, &known) == NULL && known == 0);
    CHECK(profile_save(profile, bytes) == 0);

    learn_flat(profile, 1.0F);
    learn_flat(profile, 3.0F);
    CHECK(first_bin(profile) == 2.0F);
    profile_begin(profile);
    CHECK(first_bin(profile) == 2.0F);
    learn_flat(profile, 7.0F);
    CHECK(first_bin(profile) == 7.0F);
    CHECK(profile_save(profile, bytes) > 0);

    profile_clear(profile);
    CHECK(profile_density(profile, &known) == NULL);
    CHECK(profile_save(profile, bytes) == 0);
    profile_free(profile);
}

static void test_whatever_is_measured_loads_again(void) {
    const float densities[] = {NAN, INFINITY, -1.0F, 0.0F, 3e38F};
    Profile* profile = profile_new(BINS, 31.25);
    for (size_t i = 0; i < sizeof densities / sizeof *densities; i++) {
        uint8_t bytes[KALM_MAX_PROFILE_BYTES];
        profile_begin(profile);
        learn_flat(profile, densities[i]);
        CHECK(profile_load(profile, bytes, profile_save(profile, bytes)) == KALM_OK);
        CHECK(isfinite(first_bin(profile)));
    }
    profile_free(profile);
}

// Saving from the new grid must give back the bytes that were loaded.
static Profile* carry(const float* density, double from_bin_hz, size_t bin_count, double bin_hz) {
    Profile* source = profile_new(BINS, from_bin_hz);
    Profile* target = profile_new(bin_count, bin_hz);
    uint8_t saved[KALM_MAX_PROFILE_BYTES];
    uint8_t saved_again[KALM_MAX_PROFILE_BYTES];
    profile_learn(source, density);
    const size_t size = profile_save(source, saved);
    CHECK(profile_load(target, saved, size) == KALM_OK);
    CHECK(profile_save(target, saved_again) == size && memcmp(saved, saved_again, size) == 0);
    profile_free(source);
    return target;
}

static void test_slope_carries(size_t bin_count, double bin_hz, size_t expected_known) {
    float slope[BINS];
    for (size_t bin = 0; bin < BINS; bin++) {
        slope[bin] = 1.0F / (500.0F + 31.25F * (float)bin);
    }
    Profile* profile = carry(slope, 31.25, bin_count, bin_hz);
    size_t known = 0;
    const float* density = profile_density(profile, &known);
    CHECK(known == expected_known);
    for (size_t bin = 0; bin < known; bin++) {
        CHECK_NEAR(density[bin] * (500.0 + bin_hz * (double)bin), 1.0, 0.01);
    }
    profile_free(profile);
}

// The power that a sine window leaks from a tone into a bin, over a floor 50 dB down.
static double line_density(double distance_bins) {
    const double pi = acos(-1.0);
    const double divisor = 1.0 - 4.0 * distance_bins * distance_bins;
    const double amplitude = fabs(divisor) < 1e-6 ? pi / 4.0 : cos(pi * distance_bins) / divisor;
    return amplitude * amplitude + 1e-5;
}

static void test_hum_line_carries(double line_hz, double from_bin_hz, double bin_hz) {
    float hum[BINS];
    for (size_t bin = 0; bin < BINS; bin++) {
        hum[bin] = (float)line_density((double)bin - line_hz / from_bin_hz);
    }
    Profile* profile = carry(hum, from_bin_hz, BINS, bin_hz);
    size_t known = 0;
    const float* density = profile_density(profile, &known);
    const size_t peak = (size_t)lround(line_hz / bin_hz);
    const double expected = line_density((double)peak - line_hz / bin_hz);
    CHECK_NEAR(10.0 * log10(density[peak] / expected), 0.0, 1.2);
    CHECK_RANGE(density[peak + 4], 0.0, 0.005);
    profile_free(profile);
}

int main(void) {
    test_mean_begin_and_clear();
    test_whatever_is_measured_loads_again();
    test_slope_carries(BINS, 31.25, BINS);
    test_slope_carries(129, 31.25, 129);
    test_slope_carries(769, 28.7109375, 280);
    for (unsigned line_hz = 50; line_hz <= 2000; line_hz += 10) {
        test_hum_line_carries(line_hz, 31.25, 28.7109375);
        test_hum_line_carries(line_hz, 28.7109375, 31.25);
    }
    return 0;
}
