#include "reduction.h"

#include <math.h>
#include <stdbool.h>

// A time constant of about 60 ms.
static const float hop_memory = 0.88F;
static const float unchanged_share = 0.9999F;
static const float silent_energy = 1e-16F;

static void smooth(float* mean, float fresh) {
    *mean = fresh + hop_memory * (*mean - fresh);
}

void reduction_update(HopEnergies* means, const HopEnergies* hop) {
    const bool sounds = hop->input > silent_energy;
    smooth(&means->input, sounds ? hop->input : means->input);
    smooth(&means->rest, sounds ? hop->rest : means->input);
    smooth(&means->rest_noise, sounds ? hop->rest_noise : 0.0F);
    smooth(&means->noise, sounds ? hop->noise : 0.0F);
}

float reduction_db(const HopEnergies* means, float depth) {
    if (!(means->input > 0.0F)) {
        return 0.0F;
    }
    // The mean of (rest + left * noise)². Taken from the input, it would be lost in rounding.
    const float left = 1.0F - depth;
    const float output = means->rest + left * (2.0F * means->rest_noise + left * means->noise);
    const float share = fmaxf(output / means->input, 1e-6F);
    return share < unchanged_share ? -10.0F * log10f(share) : 0.0F;
}
