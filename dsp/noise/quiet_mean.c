#include "quiet_mean.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_FRAMES = 10,
    BAND_BINS = 8,
    CLASS_COUNT = 12,
};

// The bottom is a quantile rather than the minimum, so that a dropout or a fade does not set it.
static const float bottom_quantile = 0.1F;
// Steady noise seldom lies further above that.
static const float quiet_range_db = 4.5F;

// Blocks of about one level.
typedef struct {
    float block_count;
    float level_db; // the mean over the bins of their levels, which no single bin can sway
    float power[BAND_BINS];
} LevelClass;

typedef struct {
    size_t class_count;
    LevelClass classes[CLASS_COUNT + 1]; // the quietest first
    float block_sum[BAND_BINS];
} Band;

struct QuietMean {
    size_t bin_count;
    unsigned frame_count; // in the block
    Band bands[];
};

static size_t band_count(size_t bin_count) {
    return (bin_count + BAND_BINS - 1) / BAND_BINS;
}

QuietMean* quiet_mean_new(size_t bin_count) {
    QuietMean* quiet = calloc(1, sizeof *quiet + band_count(bin_count) * sizeof(Band));
    if (quiet != NULL) {
        quiet->bin_count = bin_count;
    }
    return quiet;
}

void quiet_mean_free(QuietMean* quiet) {
    free(quiet);
}

void quiet_mean_reset(QuietMean* quiet) {
    quiet->frame_count = 0;
    for (Band* band = quiet->bands; band < quiet->bands + band_count(quiet->bin_count); ++band) {
        band->class_count = 0;
        memset(band->block_sum, 0, sizeof band->block_sum);
    }
}

static void absorb(LevelClass* into, const LevelClass* other) {
    into->block_count += other->block_count;
    const float share = other->block_count / into->block_count;
    into->level_db += share * (other->level_db - into->level_db);
    for (size_t k = 0; k < BAND_BINS; ++k) {
        into->power[k] += share * (other->power[k] - into->power[k]);
    }
}

// Joins the two classes that are nearest in level. Loud ones go first, since they do not count.
static void shrink(Band* band) {
    LevelClass* classes = band->classes;
    size_t nearest = 0;
    float least_gap = INFINITY;
    for (size_t i = 0; i + 1 < band->class_count; ++i) {
        const float gap = (classes[i + 1].level_db - classes[i].level_db) / (float)(i + 2);
        if (gap < least_gap) {
            least_gap = gap;
            nearest = i;
        }
    }
    absorb(&classes[nearest], &classes[nearest + 1]);
    --band->class_count;
    memmove(classes + nearest + 1, classes + nearest + 2,
            (band->class_count - nearest - 1) * sizeof *classes);
}

static void finish_block(Band* band, size_t bin_count) {
    LevelClass block = {.block_count = 1.0F};
    // A double holds the product of eight powers, which saves seven logarithms.
    double product = 1.0;
    for (size_t k = 0; k < bin_count; ++k) {
        block.power[k] = band->block_sum[k] / BLOCK_FRAMES;
        product *= block.power[k] + 1e-30;
        band->block_sum[k] = 0.0F;
    }
    block.level_db = (float)(10.0 * log10(product) / (double)bin_count);
    size_t place = band->class_count++;
    for (; place > 0 && band->classes[place - 1].level_db > block.level_db; --place) {
        band->classes[place] = band->classes[place - 1];
    }
    band->classes[place] = block;
    if (band->class_count > CLASS_COUNT) {
        shrink(band);
    }
}

static LevelClass quiet_classes(const Band* band) {
    const LevelClass* end = band->classes + band->class_count;
    float below = 0.0F;
    for (const LevelClass* each = band->classes; each < end; ++each) {
        below += bottom_quantile * each->block_count;
    }
    const LevelClass* bottom = band->classes;
    for (; bottom + 1 < end && bottom->block_count < below; ++bottom) {
        below -= bottom->block_count;
    }
    LevelClass quiet = {0};
    for (const LevelClass* each = band->classes;
         each < end && each->level_db <= bottom->level_db + quiet_range_db; ++each) {
        absorb(&quiet, each);
    }
    return quiet;
}

bool quiet_mean_add(QuietMean* quiet, const float* power, float* mean) {
    const bool is_first_block = quiet->bands[0].class_count == 0;
    const bool ends_block = ++quiet->frame_count == BLOCK_FRAMES;
    for (size_t first = 0; first < quiet->bin_count; first += BAND_BINS) {
        Band* band = &quiet->bands[first / BAND_BINS];
        const size_t left = quiet->bin_count - first;
        const size_t count = left < BAND_BINS ? left : BAND_BINS;
        for (size_t k = 0; k < count; ++k) {
            band->block_sum[k] += power[first + k];
        }
        for (size_t k = 0; is_first_block && k < count; ++k) {
            mean[first + k] = band->block_sum[k] / (float)quiet->frame_count;
        }
        if (ends_block) {
            finish_block(band, count);
            const LevelClass found = quiet_classes(band);
            memcpy(mean + first, found.power, count * sizeof *mean);
        }
    }
    quiet->frame_count %= BLOCK_FRAMES;
    return is_first_block || ends_block;
}
