// Finds spectral lines: bins whose phase turns evenly whenever they are at their quietest.
#ifndef KALM_TONES_FINDER_H
#define KALM_TONES_FINDER_H

#include "bank.h"
#include "base/buffers.h"

enum {
    // Frames this far apart share next to no noise, and their phases still place a line within
    // 21 Hz either side of a bin.
    FINDER_HOPS_PER_LOOK = 3,
    FINDER_MOST_LINES = 48,
};

typedef struct {
    float frequency_hz;
    float density;
    bool stands_alone; // well above the bins on both sides
} Line;

// Each look is weighed by w, the inverse of its power, so that words count for little.
typedef struct {
    float* turn_re; // of w^2 X conj(previous X)
    float* turn_im;
    float* weight;        // of w
    float* square_weight; // of w^2
} Sums;

typedef struct {
    size_t bin_count;
    unsigned look_count;
    unsigned search_count; // in `gathered`
    float* previous;       // the spectrum at the last look
    Sums recent;
    Sums gathered; // over several searches, for talk whose gaps are too few for one
    float* floor;  // each bin's density at its quietest, as of the last conclusion
    float* evidence;
    Line lines[FINDER_MOST_LINES]; // from the lowest up
    size_t line_count;
} Finder;

// Takes its arrays from `buffers`. If those have not failed, reset comes next.
void finder_init(Finder* finder, const Bank* bank, Buffers* buffers);

// The rest is real-time.
void finder_reset(Finder* finder);

// Takes the spectrum of every FINDER_HOPS_PER_LOOK-th hop.
void finder_look(Finder* finder, const Bank* bank, const float* spectrum);

// Writes `floor` and `lines` from the looks so far, and starts afresh.
void finder_conclude(Finder* finder, const Bank* bank);

// The same from the last several searches together, if so many have been gathered.
void finder_review(Finder* finder, const Bank* bank);

KERNEL_DECLARE(void, finder_add, const Finder* finder, const float* spectrum);

// Writes `floor` and `evidence`.
KERNEL_DECLARE(void, finder_weigh, const Finder* finder, const Sums* sums);

#endif
