#include "finder.h"

#include <math.h>

static const float least_evidence = 13.0F;
static const float alone_ratio = 3.0F;
static const float lowest_line_hz = 35.0F;

void finder_init(Finder* finder, const Bank* bank, Buffers* buffers) {
    const size_t count = bank_bin(bank, bank_top_hz(bank)) + 2;
    *finder = (Finder){.bin_count = count};
    finder->previous = buffers_take(buffers, 2 * count);
    finder->turn_re = buffers_take(buffers, count);
    finder->turn_im = buffers_take(buffers, count);
    finder->weight = buffers_take(buffers, count);
    finder->square_weight = buffers_take(buffers, count);
    finder->floor = buffers_take(buffers, count);
    finder->evidence = buffers_take(buffers, count);
}

static void clear_sums(const Finder* finder) {
    buffer_fill(finder->turn_re, finder->bin_count, 0.0F);
    buffer_fill(finder->turn_im, finder->bin_count, 0.0F);
    buffer_fill(finder->weight, finder->bin_count, 0.0F);
    buffer_fill(finder->square_weight, finder->bin_count, 0.0F);
}

void finder_reset(Finder* finder) {
    finder->look_count = 0;
    finder->line_count = 0;
}

void finder_look(Finder* finder, const Bank* bank, const float* spectrum) {
    KERNEL_CALL(bank->level, finder_add, finder, spectrum);
    // The first look has none before it to turn from.
    if (finder->look_count++ == 0) {
        clear_sums(finder);
    }
}

static float lesser(float left, float right) {
    return left < right ? left : right;
}

static Line line_at(const Finder* finder, const Bank* bank, size_t bin) {
    const double look_seconds = (double)(FINDER_HOPS_PER_LOOK * bank->hop_length) / bank->rate_hz;
    const double turns = atan2f(finder->turn_im[bin], finder->turn_re[bin]) / TONES_TURN_RADIANS;
    const double whole_turns = floor((double)bin * bank->bin_hz * look_seconds - turns + 0.5);
    const float* density = finder->floor + bin;
    const bool has_room_above = bin + 3 < finder->bin_count;
    const float below = lesser(density[-2], density[-3]);
    const float above = has_room_above ? lesser(density[2], density[3]) : 0.0F;
    return (Line){
        .frequency_hz = (float)((whole_turns + turns) / look_seconds),
        .density = *density,
        .stands_alone = *density > alone_ratio * below && *density > alone_ratio * above,
    };
}

void finder_conclude(Finder* finder, const Bank* bank) {
    KERNEL_CALL(bank->level, finder_weigh, finder);
    const float* floor = finder->floor;
    finder->line_count = 0;
    for (size_t bin = 1; bin + 1 < finder->bin_count; ++bin) {
        if (finder->evidence[bin] > least_evidence && floor[bin] >= floor[bin - 1] &&
            floor[bin] > floor[bin + 1] && finder->line_count < FINDER_MOST_LINES) {
            const Line line = line_at(finder, bank, bin);
            if (line.frequency_hz > lowest_line_hz && line.frequency_hz < bank_top_hz(bank)) {
                finder->lines[finder->line_count++] = line;
            }
        }
    }
    clear_sums(finder);
    finder->look_count = 1;
}
