// The cells that the Learned estimator models: single bins up to 4 kHz, then groups up to 20 kHz.
#ifndef KALM_CELLS_H
#define KALM_CELLS_H

#include <stddef.h>

enum {
    SINGLE_CELL_COUNT = 128,
    NARROW_CELL_COUNT = 48,
    NARROW_CELL_BINS = 3,
    WIDE_CELL_COUNT = 16,
    WIDE_CELL_BINS = 23,
    CELL_COUNT = SINGLE_CELL_COUNT + NARROW_CELL_COUNT + WIDE_CELL_COUNT,
    FIRST_WIDE_BIN = SINGLE_CELL_COUNT + NARROW_CELL_COUNT * NARROW_CELL_BINS,
    CELL_BIN_COUNT = FIRST_WIDE_BIN + WIDE_CELL_COUNT * WIDE_CELL_BINS,
};

// All real-time.
static inline size_t cell_first_bin(size_t cell) {
    const size_t first_wide = SINGLE_CELL_COUNT + NARROW_CELL_COUNT;
    if (cell >= first_wide) {
        return FIRST_WIDE_BIN + (cell - first_wide) * WIDE_CELL_BINS;
    }
    return cell < SINGLE_CELL_COUNT
               ? cell
               : SINGLE_CELL_COUNT + (cell - SINGLE_CELL_COUNT) * NARROW_CELL_BINS;
}

// The number of cells that lie wholly below a spectrum's last bin.
size_t cells_present(size_t bin_count);

// Writes the mean of each present cell's bins, and `beyond` into the other cells.
void cells_average(const float* bins, size_t present_count, float beyond, float cells[CELL_COUNT]);

// Gives each bin its cell's value. The last present cell serves all bins above it.
void cells_spread(const float cells[CELL_COUNT], size_t present_count, size_t bin_count,
                  float* bins);

#endif
