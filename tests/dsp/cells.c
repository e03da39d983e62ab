// At every rate, each bin below the last cell's end belongs to exactly one cell.
#include "estimators/learned/cells.h"

#include "fixtures.h"

static void test_round_trip(size_t bin_count, size_t expected_count) {
    Buffers buffers = {0};
    Random random = {1};
    const size_t count = cells_present(bin_count);
    CHECK(count == expected_count);
    const float* cells = take_uniform(&buffers, CELL_COUNT, 1.0, 2.0, &random);
    float* bins = take(&buffers, bin_count);
    float again[CELL_COUNT];
    cells_spread(cells, count, bin_count, bins);
    cells_average(bins, count, -1.0F, again);
    for (size_t cell = 0; cell < CELL_COUNT; ++cell) {
        CHECK_NEAR(again[cell], cell < count ? cells[cell] : -1.0F, 1e-5);
    }
    CHECK(bins[bin_count - 1] == cells[count - 1] && bins[bin_count] == 0.0F);
    buffers_free(&buffers);
}

int main(void) {
    test_round_trip(129, SINGLE_CELL_COUNT);
    test_round_trip(257, 170);
    test_round_trip(361, 179);
    test_round_trip(769, CELL_COUNT);
    return 0;
}
