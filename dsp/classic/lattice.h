// The recursive least-squares lattice: an AR model that follows a stream sample by sample.
#ifndef KALM_CLASSIC_LATTICE_H
#define KALM_CLASSIC_LATTICE_H

#include "kalm.h"

typedef struct {
    double forward_reflection;
    double backward_reflection;
    double forward_energy;
    double backward_energy;
    double backward_error; // a priori, of the previous sample
} LatticeStage;

typedef struct {
    unsigned order;
    double forgetting;
    double error_energy; // the weighted sum of squares that the full-order predictor leaves
    LatticeStage stages[KALM_MAX_AR_ORDER];
} Lattice;

// Each step weights the past by `forgetting`, which is just below 1. All are real-time.
void lattice_start(Lattice* lattice, unsigned order, double forgetting);

void lattice_push(Lattice* lattice, double sample);

// The model is always stable.
void lattice_model(const Lattice* lattice, KalmArModel* model);

#endif
