#include "noise_tracker.h"

#include "base/simd.h"

// Keeps vec_exp within its range. At so high a power ratio, speech is certain anyway.
static const float greatest_snr_ratio = 60.0F;
// Kalm's own choice, from no paper: the sum of five bins counts as 1.5 times their mean.
static const float doubt_weight_per_bin = 0.3F;

void KERNEL(noise_tracker_follow)(const NoiseTracker* tracker, const float* power) {
    const NoiseTracker own = *tracker;
    const NoiseTrackerSettings settings = own.settings;
    const float odds_at_rest = 1.0F + settings.prior_snr;
    const float slope = -settings.prior_snr / odds_at_rest;
    const Vec limit = vec_splat(settings.stagnation_limit);
    const Vec absence = vec_splat(settings.absence_below);
    for (size_t k = 0; k < own.bin_count; k += VEC_WIDTH) {
        const Vec observed = vec_load(power + k);
        Vec noise = vec_load(own.noise + k);

        // P(speech | y) with equal priors: 1 / (1 + (1 + ξ) exp(-|y|² / σv² * ξ / (1 + ξ))).
        const Vec snr = vec_at_most(observed / noise, greatest_snr_ratio);
        Vec presence = 1.0F / (1.0F + odds_at_rest * vec_exp(slope * snr));
        const Vec mean_presence =
            presence + settings.presence_memory * (vec_load(own.mean_presence + k) - presence);
        presence = vec_if_above(mean_presence, limit, vec_min(presence, limit), presence);
        presence = vec_if_above(absence, presence, vec_splat(0.0F), presence);
        noise += (1.0F - settings.noise_memory) * (1.0F - presence) * (observed - noise);

        const Vec smoothed =
            observed + settings.power_memory * (vec_load(own.smoothed_power + k) - observed);
        const Vec minimum = vec_min(smoothed, vec_load(own.minimum + k));
        const Vec recent_minimum = vec_min(minimum, vec_load(own.earlier_minimum + k));
        noise = vec_max(noise, settings.minimum_weight * recent_minimum);

        vec_store(own.noise + k, vec_at_least(noise, NOISE_LEAST_POWER));
        vec_store(own.mean_presence + k, mean_presence);
        vec_store(own.smoothed_power + k, smoothed);
        vec_store(own.minimum + k, minimum);
    }
}

// The mean over time resolves harmonics, and the mean over bins sees the briefest gap in speech.
void KERNEL(noise_tracker_doubt)(const NoiseTracker* tracker, const float* power) {
    const NoiseTracker own = *tracker;
    for (size_t k = 0; k < own.bin_count; k += VEC_WIDTH) {
        const Vec over_bins = doubt_weight_per_bin * vec_load_sum_of_five(power + k);
        const Vec ceiling =
            own.settings.doubt_weight * vec_min(vec_load(own.smoothed_power + k), over_bins);
        const Vec noise = vec_min(vec_load(own.noise + k), ceiling);
        vec_store(own.noise + k, vec_at_least(noise, NOISE_LEAST_POWER));
    }
}
