// The bins that the network models, about 8 kHz of them, and the bands that it sees them in.
#ifndef KALM_BANDS_H
#define KALM_BANDS_H

#include <stddef.h>
#include <stdint.h>

enum {
    MODELLED_BIN_COUNT = 256,
    BAND_COUNT = 64,
};

// Each bin lies between the centres of two neighbouring bands.
typedef struct {
    uint8_t lower_band[MODELLED_BIN_COUNT];
    float upper_share[MODELLED_BIN_COUNT];
} BandMap;

void band_map_init(BandMap* map);

// The rest is real-time.
void bands_average(const float bins[MODELLED_BIN_COUNT], float bands[BAND_COUNT]);

void bands_interpolate(const BandMap* map, const float bands[BAND_COUNT],
                       float bins[MODELLED_BIN_COUNT]);

#endif
