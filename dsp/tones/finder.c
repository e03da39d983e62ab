#include "finder.h"

#include <math.h>

enum {
    SEARCHES_PER_REVIEW = 4,
};

static const float least_evidence = 13.0F;
static const float alone_ratio = 3.0F;
static const float lowest_line_hz = 35.0F;

static Sums take_sums(Buffers* buffers, size_t count) {
    Sums sums;
    sums.turn_re = buffers_take(buffers, count);
    sums.turn_im = buffers_take(buffers, count);
    sums.weight = buffers_take(buffers, count);
    sums.square_weight = buffers_take(buffers, count);
    return sums;
}

static void clear_sums(const Sums* sums, size_t count) {
    buffer_fill(sums->turn_re, count, 0.0F);
    buffer_fill(sums->turn_im, count, 0.0F);
    buffer_fill(sums->weight, count, 0.0F);
    buffer_fill(sums->square_weight, count, 0.0F);
}

static void add_to(float* total, const float* part, size_t count) {
    for (size_t k = 0; k < count; ++k) {
        total[k] += part[k];
    }
}

void finder_init(Finder* finder, const Bank* bank, Buffers* buffers) {
    const size_t count = bank_bin(bank, bank_top_hz(bank)) + 2;
    *finder = (Finder){.bin_count = count};
    finder->previous = buffers_take(buffers, 2 * count);
    finder->recent = take_sums(buffers, count);
    finder->gathered = take_sums(buffers, count);
    finder->floor = buffers_take(buffers, count);
    finder->evidence = buffers_take(buffers, count);
}

void finder_reset(Finder* finder) {
    finder->look_count = 0;
    finder->search_count = 0;
    finder->line_count = 0;
}

void finder_look(Finder* finder, const Bank* bank, const float* spectrum) {
    KERNEL_CALL(bank->level, finder_add, finder, spectrum);
    // The first look has none before it to turn from.
    if (finder->look_count++ == 0) {
        clear_sums(&finder->recent, finder->bin_count);
    }
}

static float lesser(float left, float right) {
    return left < right ? left : right;
}

static Line line_at(const Finder* finder, const Sums* sums, const Bank* bank, size_t bin) {
    const double look_seconds = (double)(FINDER_HOPS_PER_LOOK * bank->hop_length) / bank->rate_hz;
    const double turns = atan2f(sums->turn_im[bin], sums->turn_re[bin]) / TONES_TURN_RADIANS;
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

static void find_lines(Finder* finder, const Sums* sums, const Bank* bank) {
    KERNEL_CALL(bank->level, finder_weigh, finder, sums);
    const float* floor = finder->floor;
    finder->line_count = 0;
    for (size_t bin = 1; bin + 1 < finder->bin_count; ++bin) {
        if (finder->evidence[bin] > least_evidence && floor[bin] >= floor[bin - 1] &&
            floor[bin] > floor[bin + 1] && finder->line_count < FINDER_MOST_LINES) {
            const Line line = line_at(finder, sums, bank, bin);
            if (line.frequency_hz > lowest_line_hz && line.frequency_hz < bank_top_hz(bank)) {
                finder->lines[finder->line_count++] = line;
            }
        }
    }
}

void finder_conclude(Finder* finder, const Bank* bank) {
    const Sums* recent = &finder->recent;
    const Sums* gathered = &finder->gathered;
    find_lines(finder, recent, bank);
    if (finder->search_count == 0 || finder->search_count == SEARCHES_PER_REVIEW) {
        clear_sums(gathered, finder->bin_count);
        finder->search_count = 0;
    }
    add_to(gathered->turn_re, recent->turn_re, finder->bin_count);
    add_to(gathered->turn_im, recent->turn_im, finder->bin_count);
    add_to(gathered->weight, recent->weight, finder->bin_count);
    add_to(gathered->square_weight, recent->square_weight, finder->bin_count);
    ++finder->search_count;
    clear_sums(recent, finder->bin_count);
    finder->look_count = 1;
}

void finder_review(Finder* finder, const Bank* bank) {
    if (finder->search_count == SEARCHES_PER_REVIEW) {
        find_lines(finder, &finder->gathered, bank);
        finder->search_count = 0;
    }
}
