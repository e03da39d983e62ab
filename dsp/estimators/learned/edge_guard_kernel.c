#include "edge_guard.h"

#include "base/array.h"
#include "base/simd.h"

enum {
    // About 125 Hz to 4 kHz.
    FIRST_BIN = 4,
    CALM_BIN_COUNT = 120,
    // Up to about 8 kHz, for the sibilants.
    MOST_ACTIVE_BIN_COUNT = 248,
};

// The mean whitened power of steady noise is 1.2, and nearly always between these.
static const float least_calm_power = 0.9F;
static const float most_calm_power = 1.65F;
static const float calm_step = 0.02F;
static const float steadiness_memory = 0.9995F;
static const float activity_memory = 0.98F;
static const float evidence_memory = 0.6F;
static const float kept_share = 0.9F;
static const float most_lift = 9.0F;
static const float loud_bin_power = 7.0F;
static const float word_frames = 10.0F;
static const float longest_edge_frames = 16.0F;
// Half a minute.
static const float wariness_frames = 3750.0F;

// From 0 at `start` to 1 at `end`.
static float ramp(float value, float start, float end) {
    const float share = (value - start) / (end - start);
    return share > 1.0F ? 1.0F : share > 0.0F ? share : 0.0F;
}

static float held(float fresh, float faded) {
    return fresh > faded ? fresh : faded;
}

static float mean_whitened(const Analyser* analyser, size_t most_count) {
    const size_t present_count = analyser->bin_count - FIRST_BIN;
    const size_t count = present_count < most_count ? present_count : most_count;
    return KERNEL(array_sum)(analyser->whitened + FIRST_BIN, count) / (float)count;
}

static float total(const Analyser* analyser, const float* powers) {
    return KERNEL(array_sum)(powers, analyser->bin_count);
}

static void watch(EdgeGuard* edges, const Analyser* analyser) {
    const float power = mean_whitened(analyser, CALM_BIN_COUNT);
    const bool is_calm = power > least_calm_power && power < most_calm_power;
    edges->calm_share += calm_step * ((is_calm ? 1.0F : 0.0F) - edges->calm_share);
    const float steadiness = ramp(edges->calm_share, 0.8F, 0.9F);
    if (is_calm && steadiness > 0.0F) {
        edges->pause_noise = total(analyser, analyser->tracker.noise);
    }
    edges->steadiness = held(steadiness, steadiness_memory * edges->steadiness);
    const float wide_power = mean_whitened(analyser, MOST_ACTIVE_BIN_COUNT);
    edges->activity = held(ramp(wide_power, 1.7F, 2.1F), activity_memory * edges->activity);
    edges->evidence = held(ramp(wide_power, 1.5F, 2.1F), evidence_memory * edges->evidence);
}

static float kept_power(const Analyser* analyser, const float* removal) {
    float* kept = analyser->scratch;
    for (size_t k = 0; k < analyser->bin_count; k += VEC_WIDTH) {
        const Vec gain = 1.0F - vec_load(removal + k);
        vec_store(kept + k, gain * gain * vec_load(analyser->power + k));
    }
    return total(analyser, kept);
}

// Follows the network's verdicts. Returns whether it may be overruled.
static bool hear_network(EdgeGuard* edges, const Analyser* analyser, const float* removal) {
    const float noise = total(analyser, analyser->tracker.noise);
    const float excess = total(analyser, analyser->power) - noise;
    const bool is_loud = excess > 3.0F * noise && edges->activity > 0.9F;
    const float share = is_loud ? kept_power(analyser, removal) / excess : 0.0F;
    edges->accepted_frames = share > 0.5F ? edges->accepted_frames + 1.0F : 0.0F;
    edges->refused_frames += is_loud && share < 0.25F ? 1.0F : 0.0F;
    edges->wary_frames = held(edges->wary_frames - 1.0F, 0.0F);
    const bool is_over = edges->activity < 0.2F;
    if (edges->refused_frames > (is_over ? 1.0F : longest_edge_frames)) {
        edges->wary_frames = wariness_frames;
    }
    if (is_over || edges->accepted_frames >= word_frames) {
        edges->refused_frames = 0.0F;
    }
    return edges->wary_frames <= 0.0F;
}

// Where the network has shut altogether there is no gain to multiply. This opens the bins that
// stand far above the noise.
static void open_loud_bins(const Analyser* analyser, float strength, float* removal) {
    for (size_t k = 0; k < analyser->bin_count; k += VEC_WIDTH) {
        const Vec enough = loud_bin_power / vec_at_least(vec_load(analyser->whitened + k), 1e-6F);
        const Vec present = vec_load(removal + k);
        vec_store(removal + k, present - strength * vec_at_least(present - enough, 0.0F));
    }
}

// Multiplies the gains by `strength` of what it takes to put out the `wanted` power.
static void lift(const Analyser* analyser, float wanted, float strength, float* removal) {
    const float shortfall = sqrtf(wanted / (kept_power(analyser, removal) + NOISE_LEAST_POWER));
    if (shortfall <= 1.0F) {
        return;
    }
    const float factor = 1.0F + strength * (most_lift - 1.0F) * ramp(shortfall, 1.0F, most_lift);
    for (size_t k = 0; k < analyser->bin_count; k += VEC_WIDTH) {
        vec_store(removal + k, vec_at_least(1.0F - factor * (1.0F - vec_load(removal + k)), 0.0F));
    }
}

void KERNEL(edge_guard_keep)(EdgeGuard* edges, const Analyser* analyser, float* removal) {
    watch(edges, analyser);
    if (!hear_network(edges, analyser, removal)) {
        return;
    }
    float trust = edges->steadiness * ramp(edges->activity, 0.2F, 0.5F);
    if (trust < 0.01F) {
        return;
    }
    // The tracker creeps up during a word. Where it has risen further, so has the noise.
    const float tracked = total(analyser, analyser->tracker.noise);
    trust *= ramp(edges->pause_noise / tracked, 0.08F, 0.16F);
    const float noise = fminf(tracked, fmaxf(edges->pause_noise, 0.3F * tracked));
    const float power = total(analyser, analyser->power);
    open_loud_bins(analyser, trust, removal);
    // The pauses are so quiet that a swell of rumble must not pass for a word's ending.
    const float strength =
        trust * ramp(power / noise, 1.1F, 1.4F) * ramp(edges->evidence, 0.0F, 0.5F);
    // A short sound loses more than its frames do, since it overlaps with shut ones.
    const float excess = power - 0.7F * noise;
    // Twice, since gains that reach 1 take no more.
    for (size_t pass = 0; pass < 2 && strength > 0.0F; ++pass) {
        lift(analyser, kept_share * excess, strength, removal);
    }
}
