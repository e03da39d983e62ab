#include "statistical.h"

// The constants were fitted by gradient descent on mixtures of the training data, and rounded.
// Powers are in units of the tracked noise, in which the envelope of noise alone is about 1.3.
static const float least_speech_envelope = 1.4F;
static const float least_near_envelope = 1.6F;
static const float nearness_memory = 0.99F;
static const float spared_share = 0.11F;

// The geometric mean of the envelope from about 125 Hz to 4 kHz.
static float mean_envelope(const Analyser* analyser) {
    const size_t first = 4;
    const size_t count = 120;
    Vec sum = vec_splat(0.0F);
    for (size_t k = first; k < first + count; k += VEC_WIDTH) {
        sum += vec_log(vec_load(analyser->envelope.power + k));
    }
    return expf(vec_sum(sum) / (float)count);
}

static float ramp_from(float start, float value, float most) {
    return value < start ? 0.0F : value - start < most ? value - start : most;
}

void KERNEL(statistical_estimate)(Statistical* statistical, const Analyser* analyser,
                                  const float* noise_weight, KalmanModel model) {
    const Analyser own = *analyser;
    const float* speech_weight = statistical->speech_weight;
    const float mean = mean_envelope(analyser);
    const float frame_odds = 17.0F * ramp_from(least_speech_envelope, mean, INFINITY);
    const float fresh = ramp_from(least_near_envelope, mean, 1.0F);
    const float faded = nearness_memory * statistical->nearness;
    statistical->nearness = fresh > faded ? fresh : faded;
    const float least_driving = 0.023F + 0.25F * statistical->nearness;

    for (size_t k = 0; k < own.bin_count; k += VEC_WIDTH) {
        const float* whitened = own.whitened + k;
        const Vec around = vec_load(whitened - 1) + vec_load(whitened + 1);
        const Vec excess = vec_at_least(0.5F * vec_load(whitened) + 0.25F * around - 1.0F, 0.0F);
        const Vec envelope = vec_at_least(vec_load(own.envelope.power + k) - 0.86F, 0.0F);
        const Vec first_pass = vec_load(own.first_pass + k);

        const Vec odds = frame_odds + 12.0F * envelope + 4.0F * first_pass;
        const Vec presence = odds / (1.0F + odds);
        // The comb gives back the harmonics that the other three estimates lose in the noise.
        const Vec comb = vec_at_least(1.0F + 5.5F * vec_load(own.harmonics.comb + k), 0.1F);
        const Vec speech = (0.029F * first_pass + 0.021F * excess + 0.033F * envelope) * comb;
        vec_store(model.driving + k,
                  least_driving + 0.023F * presence + speech * vec_load(speech_weight + k));
        // In a pause the state moves slowly and the observation is distrusted: no musical tones.
        vec_store(model.transition + k, 0.63F - 0.13F * presence);
        vec_store(model.noise + k, (13.0F - 12.1F * presence) * vec_load(noise_weight + k));
        vec_store(model.presence + k, presence);
    }
}

void KERNEL(statistical_spare)(const Statistical* statistical, size_t bin_count, float* removal) {
    const float factor = 1.0F - spared_share * statistical->nearness;
    for (size_t k = 0; k < bin_count; k += VEC_WIDTH) {
        vec_store(removal + k, factor * vec_load(removal + k));
    }
}
