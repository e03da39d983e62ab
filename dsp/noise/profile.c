#include "profile.h"

#include "profile_format.h"
#include "quiet_mean.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLOT_COUNT = 3,
    SLOT_IS_FRESH = 4, // flag beside a slot's index: the saving thread has not taken it yet
};

struct Profile {
    size_t bin_count;
    float bin_hz;
    QuietMean* measurement;
    float* frame;
    float* density;
    size_t known_bin_count; // 0 for no profile

    // A triple buffer: each thread owns one slot and swaps it for the spare, so neither waits.
    // A loaded profile stays here on its own grid, so saving it at another rate loses nothing.
    ProfileSpectrum slots[SLOT_COUNT];
    unsigned writer_slot;
    atomic_uint spare_slot;
    unsigned saver_slot;
};

Profile* profile_new(size_t bin_count, double bin_hz) {
    Profile* profile = bin_count <= PROFILE_MAX_BINS ? calloc(1, sizeof *profile) : NULL;
    if (!profile) {
        return NULL;
    }
    profile->bin_count = bin_count;
    profile->bin_hz = (float)bin_hz;
    profile->writer_slot = 0;
    atomic_init(&profile->spare_slot, 1);
    profile->saver_slot = 2;
    profile->measurement = quiet_mean_new(bin_count);
    profile->frame = calloc(bin_count, sizeof *profile->frame);
    profile->density = calloc(bin_count, sizeof *profile->density);
    if (!profile->measurement || !profile->frame || !profile->density) {
        profile_free(profile);
        return NULL;
    }
    return profile;
}

void profile_free(Profile* profile) {
    if (profile) {
        quiet_mean_free(profile->measurement);
        free(profile->frame);
        free(profile->density);
        free(profile);
    }
}

static void publish_writer_slot(Profile* profile) {
    const unsigned spare =
        atomic_exchange(&profile->spare_slot, profile->writer_slot | SLOT_IS_FRESH);
    profile->writer_slot = spare % SLOT_IS_FRESH;
}

static void publish_density(Profile* profile) {
    ProfileSpectrum* slot = &profile->slots[profile->writer_slot];
    slot->bin_count = profile->known_bin_count;
    slot->bin_hz = profile->bin_hz;
    memcpy(slot->density, profile->density, slot->bin_count * sizeof *slot->density);
    publish_writer_slot(profile);
}

void profile_begin(Profile* profile) {
    quiet_mean_reset(profile->measurement);
}

// Keeps every measured profile within what the stored format accepts. NaN becomes 0.
static float storable(float density) {
    const float positive = density > 0.0F ? density : 0.0F;
    return positive < PROFILE_MAX_DENSITY ? positive : PROFILE_MAX_DENSITY;
}

void profile_learn(Profile* profile, const float* power_density) {
    for (size_t bin = 0; bin < profile->bin_count; bin++) {
        profile->frame[bin] = storable(power_density[bin]);
    }
    if (!quiet_mean_add(profile->measurement, profile->frame, profile->density)) {
        return;
    }
    for (size_t bin = 0; bin < profile->bin_count; bin++) {
        profile->density[bin] = storable(profile->density[bin]);
    }
    profile->known_bin_count = profile->bin_count;
    publish_density(profile);
}

void profile_clear(Profile* profile) {
    profile_begin(profile);
    profile->known_bin_count = 0;
    publish_density(profile);
}

const float* profile_density(const Profile* profile, size_t* known_bin_count) {
    *known_bin_count = profile->known_bin_count;
    return profile->known_bin_count > 0 ? profile->density : NULL;
}

size_t profile_save(Profile* profile, uint8_t bytes[KALM_MAX_PROFILE_BYTES]) {
    if (atomic_load(&profile->spare_slot) & SLOT_IS_FRESH) {
        const unsigned spare = atomic_exchange(&profile->spare_slot, profile->saver_slot);
        profile->saver_slot = spare % SLOT_IS_FRESH;
    }
    return profile_encode(&profile->slots[profile->saver_slot], bytes);
}

// A straight line between bins would shave 2 dB off a hum line that lies between them. A
// sharpened cubic through the amplitudes restores half of that, but can undershoot beside a
// line, so the larger of the two is taken.
static float interpolate(const ProfileSpectrum* spectrum, double position) {
    const size_t last = spectrum->bin_count - 1;
    const size_t below = (size_t)position;
    const double fraction = position - (double)below;
    if (below >= last || fraction == 0.0) {
        return spectrum->density[below < last ? below : last];
    }
    const double outer_low = sqrtf(spectrum->density[below > 0 ? below - 1 : 0]);
    const double low = sqrtf(spectrum->density[below]);
    const double high = sqrtf(spectrum->density[below + 1]);
    const double outer_high = sqrtf(spectrum->density[below + 2 < last ? below + 2 : last]);
    const double rest = 1.0 - fraction;
    const double bend =
        rest * (2.0 * low - outer_low - high) + fraction * (2.0 * high - low - outer_high);
    const double curve = fmax(0.0, rest * low + fraction * high + 0.9 * rest * fraction * bend);
    return storable((float)fmax(curve * curve, rest * low * low + fraction * high * high));
}

static void adopt(Profile* profile, const ProfileSpectrum* spectrum) {
    const double step = (double)profile->bin_hz / spectrum->bin_hz;
    const size_t covered = (size_t)(((double)spectrum->bin_count - 0.5) / step) + 1;
    profile->known_bin_count = covered < profile->bin_count ? covered : profile->bin_count;
    for (size_t bin = 0; bin < profile->bin_count; bin++) {
        profile->density[bin] = bin < covered ? interpolate(spectrum, (double)bin * step) : 0.0F;
    }
}

KalmStatus profile_load(Profile* profile, const uint8_t* bytes, size_t size) {
    if (size == 0) {
        profile_clear(profile);
        return KALM_OK;
    }
    ProfileSpectrum* slot = &profile->slots[profile->writer_slot];
    const KalmStatus status = profile_decode(bytes, size, slot);
    if (status == KALM_OK) {
        profile_begin(profile);
        adopt(profile, slot);
        publish_writer_slot(profile);
    }
    return status;
}
