// Chooses what to track from a list of lines: a mains family, or a tone with its harmonics.
#ifndef KALM_TONES_NOMINEE_H
#define KALM_TONES_NOMINEE_H

#include "finder.h"

typedef struct {
    double frequency_hz; // of the fundamental
    double error_hz;     // its standard deviation
    bool is_mains;
} Nominee;

// Each returns false if the lines hold none. Real-time.
bool nominee_of_mains(const Line* lines, size_t count, bool expects_mains, Nominee* nominee);
bool nominee_of_strongest(const Line* lines, size_t count, Nominee* nominee);

// The number of the harmonic of `fundamental_hz` that a line may be, or 0.
size_t nominee_harmonic_at(double fundamental_hz, double line_hz);

#endif
