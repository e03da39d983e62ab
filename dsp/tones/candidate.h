// Chooses what to track from a list of lines: a mains family, or a tone with its harmonics.
#ifndef KALM_TONES_CANDIDATE_H
#define KALM_TONES_CANDIDATE_H

#include "finder.h"

typedef struct {
    double frequency_hz; // of the fundamental
    double error_hz;     // its standard deviation
    bool is_mains;
} Candidate;

// Each returns false if the lines hold none. Real-time.
bool candidate_of_mains(const Line* lines, size_t count, bool expects_mains, Candidate* candidate);
bool candidate_of_strongest(const Line* lines, size_t count, Candidate* candidate);

// The number of the harmonic of `fundamental_hz` that a line may be, or 0.
size_t candidate_harmonic_at(double fundamental_hz, double line_hz);

#endif
