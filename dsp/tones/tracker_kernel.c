#include "tracker.h"

#include "phasor.h"

// The observation variance rises at once, and keeps this share in each step.
static const float disturbance_memory = 0.55F;
// An error that is this far below it marks a gap between words, which may be all the filter gets.
static const float gap_ratio = 10.0F;
static const float least_disturbance = 1e-5F; // over the harmonic's power
// These settle where about one error in six is below `quiet`. It rises by 5 dB a second.
static const float quiet_rise = 1.018F;
static const float quiet_fall = 0.85F;
static const float noise_per_quiet = 4.0F;
// A harmonic has a quarter of a vote at this ratio to the noise.
static const float clear_ratio = 8.0F;
// A harmonic is played once its power is so many times its variance.
static const float sure_ratio = 4.0F;

// Powers over the prediction's.
static const float fitting_error = 0.25F;
static const float failing_error = 0.5F;
static const float excusing_input = 1.5F;
static const float absent_input = 0.06F;

static const float least_rescaling = 0.1F;
static const float most_rescaling = 2.0F;
static const float rescaling_slant = 0.4F;

static const float least_wander = 1e-7F;
static const float most_wander = 1e-2F;
static const float wander_rate = 0.4F;
static const float wander_leak = 0.2F;
// Variance gained in a step, over `quiet`: a harmonic may appear where there was none.
static const float arrival = 3e-4F;

static inline Phasor load(const Amplitudes* amplitudes, size_t index) {
    return phasor_load(amplitudes->re + index, amplitudes->im + index);
}

static inline void store(Amplitudes* amplitudes, size_t index, Phasor value) {
    phasor_store(amplitudes->re + index, amplitudes->im + index, value);
}

static inline Vec sure_share(Vec power, Vec variance) {
    const Vec doubt = vec_at_most(sure_ratio * variance / (power + TONES_LEAST_POWER), 1.0F);
    return 1.0F - doubt * doubt;
}

// Positive if an error, over the amplitude, is a change of level and not of phase.
static inline Vec rescaling_margin(Phasor ratio) {
    const Vec change = vec_max(ratio.re, -ratio.re);
    const Vec turn = vec_max(ratio.im, -ratio.im);
    const Vec in_phase = rescaling_slant * vec_min(change, 1.0F + ratio.re) - turn;
    return vec_min(in_phase, vec_min(change - least_rescaling, most_rescaling - change));
}

Fit KERNEL(tracker_observe)(Partials* harmonics, float correction_turns, float phase_variance) {
    const Vec zero = vec_splat(0.0F);
    Fit fit = {0};
    for (size_t k = 0; k < harmonics->count; k += VEC_WIDTH) {
        // Half of the frame was played before the last correction, and half after it.
        const Vec number = vec_load(harmonics->numbers + k);
        const Phasor before = phasor_times_conjugate(load(&harmonics->played_before, k),
                                                     phasor_of_turns(number * correction_turns));
        const Phasor played =
            phasor_scale(phasor_add(before, load(&harmonics->played, k)), vec_splat(0.5F));
        const Phasor input = phasor_add(load(&harmonics->observed, k), played);
        store(&harmonics->observed, k, input);

        const Phasor amplitude = load(&harmonics->amplitude, k);
        const Phasor error = phasor_subtract(input, amplitude);
        const Vec power = phasor_norm(amplitude);
        const Vec error_power = phasor_norm(error) + TONES_LEAST_POWER;
        const Vec variance = vec_load(harmonics->variance + k);
        const Vec blur = vec_at_most(number * number * phase_variance, 4.0F);

        // What the filter's own doubt does not explain is taken for speech or noise.
        Vec quiet = vec_load(harmonics->quiet + k);
        quiet *= vec_if_above(error_power, quiet, vec_splat(quiet_rise), vec_splat(quiet_fall));
        const Vec unexplained = error_power / (error_power + variance + blur * power);
        Vec disturbance = disturbance_memory * vec_load(harmonics->disturbance + k);
        disturbance = vec_min(disturbance, gap_ratio * error_power);
        disturbance = vec_max(disturbance, error_power * unexplained);
        disturbance = vec_max(disturbance, noise_per_quiet * quiet + least_disturbance * power);
        vec_store(harmonics->quiet + k, quiet);
        vec_store(harmonics->disturbance + k, disturbance);

        // error = j number amplitude dphase holds only while the blur is small.
        const Vec sure = sure_share(power, variance);
        const Vec weight = 2.0F * sure * number / (disturbance + variance + blur * blur * power);
        const Vec information = weight * number * power;
        fit.information += vec_sum(information);
        const Phasor relative = phasor_times_conjugate(error, amplitude);
        fit.phase_pull += vec_sum(weight * relative.im);
        fit.clarity += vec_sum(information * (power / (power + disturbance)));

        const Vec clear = power / (power + clear_ratio * noise_per_quiet * quiet);
        const Vec vote = sure * clear * clear;
        const Vec one = vec_splat(1.0F);
        const Vec fits = vec_if_above(fitting_error * power, error_power, one, zero);
        const Vec fails = vec_if_above(error_power, failing_error * power, one, zero) *
                          vec_if_above(excusing_input * power, phasor_norm(input), one, zero);
        fit.votes += vec_sum(vote);
        fit.votes_for += vec_sum(vote * fits);
        fit.votes_against += vec_sum(vote * fails);
        fit.votes_gone +=
            vec_sum(vec_if_above(absent_input * power, phasor_norm(input), vote, zero));
        fit.power_against += vec_sum(vote * power * (fails - fits));
        const Phasor ratio = phasor_scale(relative, 1.0F / (power + TONES_LEAST_POWER));
        const Vec rescaled = vec_if_above(rescaling_margin(ratio), zero, vote, zero);
        fit.votes_rescaled += vec_sum(rescaled);
        fit.rescaling += vec_sum(rescaled * vec_clamp(ratio.re, -1.0F, most_rescaling));
        fit.power += vec_sum(sure * power);
        fit.phase_error += vec_sum(sure * number * relative.im);
        fit.radial_error += vec_sum(sure * number * relative.re);
        fit.moment += vec_sum(sure * power * number * number);
    }
    return fit;
}

void KERNEL(tracker_correct)(Partials* harmonics, float shift_turns, float phase_variance,
                             float calm, unsigned parity) {
    for (size_t k = 0; k < harmonics->count; k += VEC_WIDTH) {
        const Vec number = vec_load(harmonics->numbers + k);
        const Vec exists = vec_at_most(number, 1.0F);
        const Phasor input = phasor_times_conjugate(load(&harmonics->observed, k),
                                                    phasor_of_turns(number * shift_turns));
        Phasor amplitude = load(&harmonics->amplitude, k);
        const Phasor error = phasor_subtract(input, amplitude);
        const Vec blur = vec_at_most(number * number * phase_variance, 4.0F);
        const Vec disturbance = vec_load(harmonics->disturbance + k);

        // Neighbours hear each other's errors, so no gain exceeds one half.
        Vec variance = vec_load(harmonics->variance + k);
        const Vec against = vec_max(disturbance + blur * phasor_norm(amplitude), variance);
        const Vec gain = variance / (variance + against);
        amplitude = phasor_add(amplitude, phasor_scale(error, gain));
        const Vec power = phasor_norm(amplitude);

        // Errors a frame apart agree if the filter lags, and oppose each other if it is too quick.
        const Phasor normalised = phasor_scale(error, 1.0F / vec_sqrt(variance + against));
        const Vec lag = phasor_times_conjugate(normalised, load(&harmonics->errors[parity], k)).re;
        const Vec clarity = power / (power + disturbance);
        const Vec change = clarity * clarity * (vec_clamp(lag, -1.0F, 1.0F) - wander_leak);
        const Vec wander = vec_load(harmonics->wander + k) * vec_exp(wander_rate * calm * change);
        store(&harmonics->errors[parity], k, normalised);
        vec_store(harmonics->wander + k, vec_clamp(wander, least_wander, most_wander));

        variance *= 1.0F - gain;
        const Vec share = sure_share(power, variance) * vec_load(harmonics->allowed + k);
        variance += wander * power + arrival * vec_load(harmonics->quiet + k);
        vec_store(harmonics->variance + k, variance * exists);
        store(&harmonics->amplitude, k, amplitude);
        store(&harmonics->played_before, k, load(&harmonics->played, k));
        // The mean of a phasor whose angle is in doubt.
        store(&harmonics->played, k, phasor_scale(amplitude, share * vec_exp(-0.5F * blur)));
    }
}
