#include "offset.h"

#include "bank.h"

#include <math.h>
#include <stdlib.h>

enum {
    // An offset that has lain to one side of the mean for so long has moved.
    MOVED_HOPS = 24,
    RETRIAL_HOPS = 24,
};

static const double memory = 0.996; // 2 s
static const double drift_rate = 0.4;
static const double moved_share = 0.25;
// The mean's square must exceed its own variance so many times.
static const double sure_ratio = 25.0;
// Before the hops' scatter is known, the first hop's mean has this share of the samples' variance.
static const double first_share = 0.02;
// A hop that is this far below the offset weighs no more for being quieter still.
static const double least_power_share = 1e-3;

static bool has_moved(Offset* offset, double deviation) {
    offset->drift[0] += drift_rate * (deviation - offset->drift[0]);
    offset->drift[1] += drift_rate * (offset->drift[0] - offset->drift[1]);
    const int side = offset->drift[1] > 0.0 ? 1 : -1;
    const bool is_far = fabs(offset->drift[1]) > moved_share * fabs(offset->mean);
    offset->drift_hops = is_far && side * offset->drift_hops >= 0 ? offset->drift_hops + side : 0;
    return abs(offset->drift_hops) >= MOVED_HOPS;
}

void offset_update(Offset* offset, const Moments* moments) {
    if (has_moved(offset, moments->mean - offset->mean)) {
        *offset = (Offset){.has_moved = true};
    }
    const double deviation = moments->mean - offset->mean;
    const double least_power = least_power_share * moments->mean * moments->mean;
    const double weight = 1.0 / (moments->variance + least_power + TONES_LEAST_POWER);
    offset->weight = memory * offset->weight + weight;
    offset->square_weight = memory * memory * offset->square_weight + weight * weight;
    offset->hop_weight = memory * offset->hop_weight + 1.0;
    offset->mean += deviation * weight / offset->weight;
    offset->scatter =
        memory * offset->scatter + weight * deviation * (moments->mean - offset->mean);

    const double per_hop = offset->square_weight / (offset->weight * offset->weight);
    const double variance = (offset->scatter * per_hop + first_share) / offset->weight;
    const double doubt = sure_ratio * variance / (offset->mean * offset->mean + TONES_LEAST_POWER);
    // Rumble moves all the time, and is no offset.
    const bool is_on_trial = offset->has_moved && offset->hop_weight < RETRIAL_HOPS;
    const double share = doubt < 1.0 && !is_on_trial ? 1.0 - doubt * doubt * doubt : 0.0;
    offset->value = (float)(share * offset->mean);
}
