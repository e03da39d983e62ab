#include "tuned_filter.h"

#include "constants.h"
#include "kalman/tuning.h"

void tuned_filter_start(TunedFilter* filter, const NoiseModel* framing, KernelLevel level,
                        KalmGainTuning tuning, unsigned order) {
    filter->framing = framing;
    filter->tuning = tuning;
    filter->newer = 0;
    filter->position = 0;
    for (size_t i = 0; i < 2; ++i) {
        ar_kalman_start(&filter->frames[i], level, filter->storage[i], order, 0);
        filter->frames[i].speech.drive_variance = LEAST_VARIANCE;
        filter->frames[i].white_variance = LEAST_VARIANCE;
    }
}

void tuned_filter_begin_frame(TunedFilter* filter, const KalmArModel* speech,
                              double noise_variance) {
    filter->newer ^= 1U;
    filter->position = 0;
    ArKalman* frame = &filter->frames[filter->newer];
    ar_kalman_take_over(frame, &filter->frames[filter->newer ^ 1U]);
    frame->speech = *speech;
    frame->white_variance = fmax(noise_variance, LEAST_VARIANCE);
}

// K0' / K0.
static float gain_factor(KalmGainTuning tuning, float j1, float j2, bool is_speech) {
    switch (tuning) {
    case KALM_GAIN_TUNING_BOTH: // (40) and (41)
        return tuning_factor(j1, j2, is_speech ? 1.0F : 0.0F, 1.0F);
    case KALM_GAIN_TUNING_ROBUSTNESS: // (32)
        return 1.0F - j2;
    case KALM_GAIN_TUNING_SENSITIVITY: // (33), where K0 = 1 - J1 and a gain is never negative
        return j1 < 0.5F ? (1.0F - 2.0F * j1) / (1.0F - j1) : 0.0F;
    case KALM_GAIN_TUNING_NONE:
        break;
    }
    return 1.0F;
}

TunedGain tuned_kalman_step(ArKalman* filter, KalmGainTuning tuning, double sample) {
    const double innovation = sample - ar_kalman_predict(filter);
    const float carried = (float)filter->carried_variance;
    const float driving = (float)filter->speech.drive_variance;
    const float noise = (float)filter->white_variance;
    const bool is_speech = carried + driving > noise;
    const float factor = gain_factor(tuning, tuning_sensitivity(carried, driving, noise),
                                     tuning_robustness(carried, driving), is_speech);
    // The tuned gain moves the state; the covariance keeps to (11).
    ar_kalman_correct(filter, factor * innovation);
    return (TunedGain){factor * (float)ar_kalman_gain(filter), is_speech};
}

float tuned_filter_step(TunedFilter* filter, float sample) {
    ArKalman* newer = &filter->frames[filter->newer];
    ArKalman* older = &filter->frames[filter->newer ^ 1U];
    const TunedGain newer_gain = tuned_kalman_step(newer, filter->tuning, sample);
    const TunedGain older_gain = tuned_kalman_step(older, filter->tuning, sample);
    const float share = noise_model_crossfade(filter->framing, filter->position++);
    filter->latest = share > 0.5F ? newer_gain : older_gain;
    return (float)(older->state[0] + share * (newer->state[0] - older->state[0]));
}
