// The a priori form with error feedback, which rounding cannot drive unstable.
#include "lattice.h"

#include "constants.h"

#include <math.h>

static const double largest_reflection = 0.9999;

void lattice_start(Lattice* lattice, unsigned order, double forgetting) {
    *lattice = (Lattice){.order = order, .forgetting = forgetting};
}

void lattice_push(Lattice* lattice, double sample) {
    const double forgetting = lattice->forgetting;
    double forward = sample;
    double backward = sample;
    double conversion = 1; // a posteriori error over a priori error
    for (unsigned i = 0; i < lattice->order; ++i) {
        LatticeStage* stage = &lattice->stages[i];
        const double delayed = stage->backward_error;
        stage->backward_error = backward;

        const double kept_energy = forgetting * stage->backward_energy + LEAST_VARIANCE;
        stage->backward_energy = kept_energy + conversion * delayed * delayed;
        stage->forward_energy =
            forgetting * stage->forward_energy + LEAST_VARIANCE + conversion * forward * forward;
        const double forward_step = conversion * delayed / stage->backward_energy;
        const double backward_step = conversion * forward / stage->forward_energy;

        backward = delayed - stage->backward_reflection * forward;
        forward -= stage->forward_reflection * delayed;
        stage->forward_reflection += forward_step * forward;
        stage->backward_reflection += backward_step * backward;
        conversion *= kept_energy / stage->backward_energy;
    }
    lattice->error_energy = forgetting * lattice->error_energy + conversion * forward * forward;
}

// The two reflections' geometric mean is a correlation coefficient, so it lies within ±1.
static double reflection(const LatticeStage* stage) {
    const double square = fmax(stage->forward_reflection * stage->backward_reflection, 0);
    return copysign(fmin(sqrt(square), largest_reflection), stage->forward_reflection);
}

void lattice_model(const Lattice* lattice, KalmArModel* model) {
    double* coefficients = model->coefficients;
    for (unsigned order = 0; order < lattice->order; ++order) {
        const double last = reflection(&lattice->stages[order]);
        for (unsigned i = 0; 2 * i < order; ++i) {
            const double early = coefficients[i];
            const double late = coefficients[order - 1 - i];
            coefficients[i] = early - last * late;
            coefficients[order - 1 - i] = late - last * early;
        }
        coefficients[order] = last;
    }
    model->order = lattice->order;
    model->drive_variance = (1 - lattice->forgetting) * lattice->error_energy;
}
