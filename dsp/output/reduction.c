#include "reduction.h"

#include <math.h>
#include <stdbool.h>

// A time constant of about 60 ms.
static const float hop_memory = 0.88F;
static const float silent_energy = 1e-16F;

static void smooth(float* mean, float fresh) {
    *mean = fresh + hop_memory * (*mean - fresh);
}

void reduction_update(HopEnergies* means, const HopEnergies* hop) {
    const bool sounds = hop->input > silent_energy;
    smooth(&means->input, sounds ? hop->input : means->input);
    smooth(&means->input_noise, sounds ? hop->input_noise : 0.0F);
    smooth(&means->noise, sounds ? hop->noise : 0.0F);
}

float reduction_db(const HopEnergies* means, float depth) {
    if (!(means->input > 0.0F)) {
        return 0.0F;
    }
    // The mean of (input - depth * noise)².
    const float lost = depth * (2.0F * means->input_noise - depth * means->noise);
    return 10.0F * log10f(1.0F / fminf(fmaxf(1.0F - lost / means->input, 1e-6F), 1.0F));
}
