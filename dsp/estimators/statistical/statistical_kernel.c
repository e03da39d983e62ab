#include "statistical.h"

#include "base/array.h"
#include "fitted.h"

// From about 125 Hz to 4 kHz.
enum {
    VOICE_FIRST_BIN = 4,
    VOICE_BIN_COUNT = 120,
};

// The geometric mean of the envelope over the voice's band.
static float mean_envelope(const Analyser* analyser) {
    Vec sum = vec_splat(0.0F);
    for (size_t k = VOICE_FIRST_BIN; k < VOICE_FIRST_BIN + VOICE_BIN_COUNT; k += VEC_WIDTH) {
        sum += vec_log(vec_load(analyser->envelope.power + k));
    }
    return expf(vec_sum(sum) / (float)VOICE_BIN_COUNT);
}

static float ramp_from(float start, float value, float most) {
    return value < start ? 0.0F : value - start < most ? value - start : most;
}

// In a word, the bins that carry the frame's power hold speech, however soft the frame is.
static void keep_word_edges(WordEdges* edges, const Analyser* analyser, KalmanModel model) {
    const float power = KERNEL(array_sum)(analyser->power, analyser->bin_count);
    const float in_word = word_edges_update(edges, analyser, power);
    for (size_t k = 0; in_word > 0.0F && k < analyser->bin_count; k += VEC_WIDTH) {
        const Vec carried = vec_load(analyser->power + k) / (carrying_share * power);
        const Vec sureness = in_word * vec_at_most(carried, 1.0F);
        const Vec driving = driving_per_edge_excess_power * analyser_excess(analyser->whitened + k);
        const Vec presence = vec_load(model.presence + k);
        const Vec noise = vec_load(model.noise + k);
        vec_store(model.driving + k, vec_load(model.driving + k) + sureness * driving);
        vec_store(model.presence + k, presence + sureness * (1.0F - presence));
        vec_store(model.noise + k, noise + sureness * (vec_at_most(noise, 1.0F) - noise));
    }
}

void KERNEL(statistical_estimate)(Statistical* statistical, const Analyser* analyser,
                                  const float* noise_weight, KalmanModel* written) {
    const KalmanModel model = *written;
    const Analyser own = *analyser;
    const float* speech_weight = statistical->speech_weight;
    const float mean = mean_envelope(analyser);
    const float frame_odds =
        odds_per_mean_power * ramp_from(least_speech_mean_power, mean, INFINITY);
    const float fresh = ramp_from(least_near_mean_power, mean, 1.0F);
    const float faded = nearness_kept_per_hop * statistical->nearness;
    statistical->nearness = fresh > faded ? fresh : faded;
    const float least_driving =
        driving_variance_in_pause + driving_per_nearness * statistical->nearness;

    for (size_t k = 0; k < own.bin_count; k += VEC_WIDTH) {
        const Vec excess = analyser_excess(own.whitened + k);
        const Vec envelope =
            vec_at_least(vec_load(own.envelope.power + k) - least_speech_envelope_power, 0.0F);
        const Vec first_pass = vec_load(own.first_pass + k);

        const Vec odds = frame_odds + odds_per_envelope_power * envelope +
                         odds_per_first_pass_power * first_pass;
        const Vec presence = odds / (1.0F + odds);
        // The comb gives back the harmonics that the other three estimates lose in the noise.
        const Vec comb =
            vec_at_least(1.0F + harmonic_factor_per_comb * vec_load(own.harmonics.comb + k),
                         least_harmonic_factor);
        const Vec smooth = driving_per_first_pass_power * first_pass +
                           driving_per_excess_power * excess +
                           driving_per_envelope_power * envelope;
        const Vec speech = smooth * comb * vec_load(speech_weight + k);
        vec_store(model.driving + k, least_driving + driving_per_presence * presence + speech);
        // In a pause the state moves slowly and the observation is distrusted: no musical tones.
        const Vec transition = transition_in_pause - transition_fall_per_presence * presence;
        const Vec noise = noise_variance_in_pause - noise_fall_per_presence * presence;
        vec_store(model.transition + k, transition);
        vec_store(model.noise + k, noise * vec_load(noise_weight + k));
        vec_store(model.presence + k, presence);
    }
    keep_word_edges(&statistical->word_edges, analyser, model);
    // This estimator cannot tell a breath from noise.
    written->unmodelled_share = spared_share_per_nearness * statistical->nearness;
}
