// The Statistical estimator's fitted numbers. None is from a paper: they were fitted by gradient
// descent on mixtures of the training data, against targets that keep their room tone, and rounded.
//
// Powers and variances are in units of the tracked noise, in which the envelope of noise alone is
// about 1.3. `a_per_b` is what one unit of b adds to a.
#ifndef KALM_STATISTICAL_FITTED_H
#define KALM_STATISTICAL_FITTED_H

// The odds of speech in a bin, from the frame's mean envelope and the bin's own powers.
static const float least_speech_mean_power = 1.4F;
static const float odds_per_mean_power = 17.0F;
static const float least_speech_envelope_power = 0.86F;
static const float odds_per_envelope_power = 12.0F;
static const float odds_per_first_pass_power = 4.0F;

// The nearness of speech, from 0 to 1.
static const float least_near_mean_power = 1.6F;
static const float nearness_kept_per_hop = 0.99F; // a time constant of 0.8 s
static const float spared_share_per_nearness = 0.11F;

// σw², the driving variance.
static const float driving_variance_in_pause = 0.023F;
static const float driving_per_nearness = 0.25F;
static const float driving_per_presence = 0.023F;
static const float driving_per_first_pass_power = 0.029F;
static const float driving_per_excess_power = 0.021F;
static const float driving_per_envelope_power = 0.033F;

// The factor on the last three, which is 1 where the comb is flat.
static const float harmonic_factor_per_comb = 5.5F;
static const float least_harmonic_factor = 0.1F;

// a, the share of the amplitude that a hop carries over, and σv², the noise variance.
static const float transition_in_pause = 0.63F;
static const float transition_fall_per_presence = 0.13F;
static const float noise_variance_in_pause = 13.0F;
static const float noise_fall_per_presence = 12.1F;

// In a word, a bin with this share of the frame's power adds to σw² in full. These two were
// chosen with the numbers in word_edges.c.
static const float carrying_share = 0.03F;
static const float driving_per_edge_excess_power = 2.0F;

#endif
