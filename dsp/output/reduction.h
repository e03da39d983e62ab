// How much quieter the output is than the input, measured on the samples that are played.
//
// A frame's gains cannot tell: where they vary from hop to hop, the overlapping frames partly
// cancel.
#ifndef KALM_REDUCTION_H
#define KALM_REDUCTION_H

// Sums over a hop's samples. With them, the output's energy is known for any depth.
typedef struct {
    float input;      // input²
    float rest;       // the square of what is left at a depth of 1
    float rest_noise; // that rest times the noise
    float noise;      // noise²
} HopEnergies;

// Both real-time. `means` starts zeroed, and falls to no reduction in digital silence.
void reduction_update(HopEnergies* means, const HopEnergies* hop);

// `depth` is the share of the noise that is really taken out.
float reduction_db(const HopEnergies* means, float depth);

#endif
