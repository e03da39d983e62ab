#include "cells.h"

#include <string.h>

enum {
    FIRST_WIDE_CELL = SINGLE_CELL_COUNT + NARROW_CELL_COUNT,
    PARTIAL_SUM_COUNT = 4,
};

size_t cells_present(size_t bin_count) {
    size_t count = CELL_COUNT;
    while (cell_first_bin(count) >= bin_count) {
        --count;
    }
    return count;
}

static float wide_mean(const float* bins) {
    float sums[PARTIAL_SUM_COUNT] = {0.0F};
    // Unrolled, the sums stay in registers.
#pragma GCC unroll 32
    for (size_t k = 0; k < WIDE_CELL_BINS; ++k) {
        sums[k % PARTIAL_SUM_COUNT] += bins[k];
    }
    return (sums[0] + sums[1] + sums[2] + sums[3]) * (1.0F / WIDE_CELL_BINS);
}

void cells_average(const float* restrict bins, size_t present_count, float beyond,
                   float cells[restrict CELL_COUNT]) {
    memcpy(cells, bins, SINGLE_CELL_COUNT * sizeof(float));
    const size_t narrow_end = present_count < FIRST_WIDE_CELL ? present_count : FIRST_WIDE_CELL;
    size_t cell = SINGLE_CELL_COUNT;
    for (bins += cell; cell < narrow_end; ++cell, bins += NARROW_CELL_BINS) {
        cells[cell] = (bins[0] + bins[1] + bins[2]) * (1.0F / NARROW_CELL_BINS);
    }
    for (; cell < present_count; ++cell, bins += WIDE_CELL_BINS) {
        cells[cell] = wide_mean(bins);
    }
    for (; cell < CELL_COUNT; ++cell) {
        cells[cell] = beyond;
    }
}

void cells_spread(const float cells[restrict CELL_COUNT], size_t present_count, size_t bin_count,
                  float* restrict bins) {
    memcpy(bins, cells, SINGLE_CELL_COUNT * sizeof(float));
    size_t k = SINGLE_CELL_COUNT;
    size_t cell = SINGLE_CELL_COUNT;
    for (; cell < present_count && cell < FIRST_WIDE_CELL; ++cell, k += NARROW_CELL_BINS) {
        bins[k] = bins[k + 1] = bins[k + 2] = cells[cell];
    }
    for (; cell < present_count; ++cell, k += WIDE_CELL_BINS) {
        for (size_t member = 0; member < WIDE_CELL_BINS; ++member) {
            bins[k + member] = cells[cell];
        }
    }
    for (; k < bin_count; ++k) {
        bins[k] = cells[present_count - 1];
    }
}
