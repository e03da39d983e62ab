#include "bleed.h"

#include "bin_vectors.h"

static const float error_weight = 1.2F;
static const float ringing_memory = 0.85F;
static const float kept_memory = 0.7F;

// Even true weights miss a share of the bleed: what leaks in from neighbouring bins, and what rings
// on past the last tap.
static Vec expected_residue(const Prediction* prediction, const Microphone* microphone,
                            float missed_share, size_t k) {
    return vec_load(prediction->variance + k) + missed_share * vec_load(microphone->ringing + k);
}

BleedResidue KERNEL(bleed_compare)(const Bleed* bleed, const Microphone* microphone,
                                   float missed_share, const Observation* observation) {
    const Prediction whole = bleed->whole;
    Vec error_sum = vec_splat(0.0F);
    Vec expected_sum = error_sum;
    for (size_t k = 0; k < bleed->bin_count; k += VEC_WIDTH) {
        const BinVector error =
            bins_less(bins_load(observation->bins, k), 1.0F, bins_load(whole.bins, k));
        // The error stands in for its own variance, so that an unforeseen sound teaches little.
        const Vec variance = error_weight * bins_power(error) + vec_load(observation->floor + k);
        bins_store(bleed->error, k, error);
        vec_store(bleed->precision + k,
                  1.0F / (vec_load(whole.variance + k) + variance + LEAST_POWER));
        if (k < BLEED_SPEECH_BINS) {
            error_sum += bins_power(error);
            expected_sum += expected_residue(&whole, microphone, missed_share, k);
        }
    }
    return (BleedResidue){vec_sum(error_sum), vec_sum(expected_sum)};
}

void KERNEL(bleed_subtract)(const Bleed* bleed, const Observation* observation) {
    for (size_t k = 0; k < observation->count; k += VEC_WIDTH) {
        const BinVector rest =
            bins_less(bins_load(observation->bins, k), 1.0F, bins_load(bleed->applied.bins, k));
        // The result feeds the other filters. Bounded by the input, it cannot build up.
        bins_store(observation->bins, k,
                   bins_limited(rest, 4.0F * vec_load(observation->power + k)));
    }
}

// A decision-directed Wiener gain.
void KERNEL(bleed_suppress)(const Bleed* bleed, const Microphone* microphone, float missed_share,
                            const Observation* observation, float weight) {
    const Prediction applied = bleed->applied;
    for (size_t k = 0; k < bleed->bin_count; k += VEC_WIDTH) {
        const Vec held = ringing_memory * vec_load(microphone->ringing + k);
        vec_store(microphone->ringing + k, vec_max(bins_power(bins_load(applied.bins, k)), held));
        const Vec residue = weight * expected_residue(&applied, microphone, missed_share, k);
        const BinVector rest = bins_load(observation->bins, k);
        const Vec power = bins_power(rest) + LEAST_POWER;
        const Vec fresh = vec_at_least(power - residue, LEAST_POWER);
        const Vec own = kept_memory * vec_load(microphone->kept + k) + (1.0F - kept_memory) * fresh;
        const Vec gain =
            vec_max(own / (own + residue), observation_least_gain(observation, k, power));
        vec_store(microphone->kept + k, gain * gain * power);
        bins_store(observation->bins, k, bins_scaled(rest, gain));
    }
}
