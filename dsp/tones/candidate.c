#include "candidate.h"

#include "oscillator.h"

#include <math.h>

enum {
    // One line up to this harmonic suggests mains; above it, chance puts too many lines there.
    DECISIVE_HARMONIC = 4,
    DECISIVE_HARMONIC_IF_EXPECTED = 12,
    DECISIVE_LINE_COUNT = 4,
    MOST_SEEDS = 4,
    MOST_DIVISOR = 4,
};

static const double mains_hz[] = {50.0, 60.0};
static const double mains_range_hz = 0.3;
static const double line_error_hz = 0.5;
static const double line_tolerance_hz = 1.5;

typedef struct {
    double frequency_hz;
    double weight; // the sum of the squared harmonic numbers
    size_t line_count;
    size_t lowest_harmonic;
    size_t divisor;   // common to all the harmonic numbers
    double amplitude; // summed over the lines
} Comb;

static size_t common_divisor(size_t first, size_t second) {
    while (second > 0) {
        const size_t rest = first % second;
        first = second;
        second = rest;
    }
    return first;
}

// Least squares, from a seed line upwards: each line that fits narrows the search for the next.
static Comb fit_comb(const Line* lines, size_t count, double seed_harmonic) {
    Comb comb = {.frequency_hz = lines[0].frequency_hz / seed_harmonic,
                 .weight = seed_harmonic * seed_harmonic,
                 .line_count = 1,
                 .lowest_harmonic = (size_t)seed_harmonic,
                 .divisor = (size_t)seed_harmonic,
                 .amplitude = sqrtf(lines[0].density)};
    for (size_t i = 1; i < count; ++i) {
        const double harmonic = (double)(size_t)(lines[i].frequency_hz / comb.frequency_hz + 0.5);
        const double miss_hz = lines[i].frequency_hz - harmonic * comb.frequency_hz;
        const double widening = 1.0 + harmonic * harmonic / comb.weight;
        if (harmonic <= OSCILLATOR_MOST_HARMONICS &&
            miss_hz * miss_hz < line_tolerance_hz * line_tolerance_hz * widening) {
            comb.weight += harmonic * harmonic;
            comb.frequency_hz += harmonic * miss_hz / comb.weight;
            comb.amplitude += sqrtf(lines[i].density);
            comb.divisor = common_divisor(comb.divisor, (size_t)harmonic);
            ++comb.line_count;
        }
    }
    return comb;
}

static Comb best_comb(const Line* lines, size_t count, double nominal_hz, bool expects_mains) {
    const size_t decisive = expects_mains ? DECISIVE_HARMONIC_IF_EXPECTED : DECISIVE_HARMONIC;
    Comb best = {0};
    for (size_t i = 0, seed_count = 0; i < count && seed_count < MOST_SEEDS; ++i) {
        const double harmonic = (double)(size_t)(lines[i].frequency_hz / nominal_hz + 0.5);
        const double miss_hz = fabs(lines[i].frequency_hz - harmonic * nominal_hz);
        if (miss_hz > harmonic * mains_range_hz + line_error_hz) {
            continue;
        }
        ++seed_count;
        const Comb comb = fit_comb(lines + i, count - i, harmonic);
        const bool is_in_range = fabs(comb.frequency_hz - nominal_hz) <
                                 mains_range_hz + line_error_hz / sqrt(comb.weight);
        const bool is_decisive =
            comb.lowest_harmonic <= decisive ||
            (comb.line_count >= DECISIVE_LINE_COUNT && comb.divisor <= DECISIVE_HARMONIC);
        if (is_in_range && is_decisive && comb.amplitude > best.amplitude) {
            best = comb;
        }
    }
    return best;
}

bool candidate_of_mains(const Line* lines, size_t count, bool expects_mains, Candidate* candidate) {
    Comb best = {0};
    for (size_t i = 0; i < sizeof mains_hz / sizeof *mains_hz; ++i) {
        const Comb comb = best_comb(lines, count, mains_hz[i], expects_mains);
        best = comb.amplitude > best.amplitude ? comb : best;
    }
    if (best.line_count == 0) {
        return false;
    }
    // The lines are a mean over half a second, in which the mains may have drifted.
    const double drift_hz = 0.03;
    *candidate = (Candidate){best.frequency_hz, drift_hz + line_error_hz / sqrt(best.weight), true};
    return true;
}

bool candidate_of_strongest(const Line* lines, size_t count, Candidate* candidate) {
    const Line* strongest = NULL;
    for (size_t i = 0; i < count; ++i) {
        if (lines[i].stands_alone && (strongest == NULL || lines[i].density > strongest->density)) {
            strongest = &lines[i];
        }
    }
    if (strongest == NULL) {
        return false;
    }
    double divisor = 1.0;
    for (const Line* line = lines; line < strongest && divisor == 1.0; ++line) {
        const double ratio = floor(strongest->frequency_hz / line->frequency_hz + 0.5);
        const double miss_hz = fabs(strongest->frequency_hz / ratio - line->frequency_hz);
        divisor = ratio <= MOST_DIVISOR && miss_hz < line_error_hz ? ratio : 1.0;
    }
    *candidate =
        (Candidate){strongest->frequency_hz / divisor, 2.0 * line_error_hz / divisor, false};
    return true;
}

size_t candidate_harmonic_at(double fundamental_hz, double line_hz) {
    const double tolerance_hz = 4.0 + 0.002 * line_hz;
    const size_t harmonic = (size_t)(line_hz / fundamental_hz + 0.5);
    return fabs(line_hz - (double)harmonic * fundamental_hz) < tolerance_hz ? harmonic : 0;
}
