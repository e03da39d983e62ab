#include "bands.h"

#include <string.h>

// Below 1 kHz each bin is a band, so that the network sees a voice's harmonics.
enum {
    SINGLE_COUNT = 32,
    GROUP_COUNT = 4,
    BANDS_PER_GROUP = 8,
};

static const size_t group_widths[GROUP_COUNT] = {2, 4, 8, 14};

static size_t band_width(size_t band) {
    return band < SINGLE_COUNT ? 1 : group_widths[(band - SINGLE_COUNT) / BANDS_PER_GROUP];
}

void band_map_init(BandMap* map) {
    size_t band = 0;
    float centre = 0.0F;
    for (size_t k = 0; k < MODELLED_BIN_COUNT; ++k) {
        const float spacing = 0.5F * (float)(band_width(band) + band_width(band + 1));
        const float share = ((float)k - centre) / spacing;
        map->lower_band[k] = (uint8_t)band;
        map->upper_share[k] = share < 1.0F ? share : 1.0F;
        if ((float)(k + 1) >= centre + spacing && band + 2 < BAND_COUNT) {
            centre += spacing;
            ++band;
        }
    }
}

void bands_average(const float bins[MODELLED_BIN_COUNT], float bands[BAND_COUNT]) {
    memcpy(bands, bins, SINGLE_COUNT * sizeof(float));
    const float* bin = bins + SINGLE_COUNT;
    float* band = bands + SINGLE_COUNT;
    for (size_t group = 0; group < GROUP_COUNT; ++group) {
        const size_t width = group_widths[group];
        for (size_t member = 0; member < BANDS_PER_GROUP; ++member) {
            float sum = 0.0F;
            for (size_t k = 0; k < width; ++k) {
                sum += *bin++;
            }
            *band++ = sum * (1.0F / (float)width);
        }
    }
}

void bands_interpolate(const BandMap* map, const float bands[BAND_COUNT],
                       float bins[MODELLED_BIN_COUNT]) {
    memcpy(bins, bands, SINGLE_COUNT * sizeof(float));
    for (size_t k = SINGLE_COUNT; k < MODELLED_BIN_COUNT; ++k) {
        const float* pair = bands + map->lower_band[k];
        bins[k] = pair[0] + map->upper_share[k] * (pair[1] - pair[0]);
    }
}
