#include "room.h"

#include "bin_vectors.h"

static const float power_memory = 0.3F;
// The variance of e follows the voice, so the filter learns in the quiet after a word. A part of it
// is the frame's own power: else a held vowel, which is predicted well, would teach the most.
static const float error_weight = 0.6F;
static const float power_weight = 0.18F;
static const float background_weight = 8.0F;

void KERNEL(room_follow)(const Room* room, const Observation* observation) {
    for (size_t k = 0; k < room->bin_count; k += VEC_WIDTH) {
        const Vec power = bins_power(bins_load(observation->bins, k));
        vec_store(room->powers[0] + k,
                  power + power_memory * (vec_load(room->powers[1] + k) - power));
    }
}

void KERNEL(room_subtract)(const Room* room, const Observation* observation, float share) {
    for (size_t k = 0; k < room->taps.reach.band_count * BAND_BINS; k += VEC_WIDTH) {
        const BinVector heard = bins_load(observation->bins, k);
        const BinVector predicted = bins_load(room->prediction.bins, k);
        const BinVector error = bins_less(heard, 1.0F, predicted);
        const Vec variance = error_weight * bins_power(error) + power_weight * bins_power(heard) +
                             background_weight * observation_background(observation, k);
        bins_store(room->error, k, error);
        vec_store(room->precision + k,
                  1.0F / (vec_load(room->prediction.variance + k) + variance + LEAST_POWER));
        bins_store(observation->bins, k,
                   bins_limited(bins_less(heard, share, predicted), 2.0F * bins_power(heard)));
    }
}

void KERNEL(room_suppress)(const Room* room, const Observation* observation, float tail,
                           float least_gain) {
    for (size_t k = 0; k < room->bin_count; k += VEC_WIDTH) {
        const Vec earlier = vec_load(room->powers[ROOM_LATE_HOPS] + k);
        const Vec late =
            tail * vec_at_least(earlier - observation_background(observation, k), 0.0F);
        const BinVector rest = bins_load(observation->bins, k);
        const Vec power = bins_power(rest) + LEAST_POWER;
        const Vec gain = vec_max(1.0F - vec_min(late, power) / power,
                                 observation_least_gain(observation, k, power));
        bins_store(observation->bins, k, bins_scaled(rest, vec_at_least(gain, least_gain)));
    }
}
