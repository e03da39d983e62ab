#include "tracker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RESCALING_STEPS = 10,
};

// Variance that the frequency gains in a step, over its square.
static const double first_wander = 1e-10;
static const double least_wander = 1e-15;
static const double most_wander = 3e-8;
static const double wander_rate = 0.25;
static const double wander_leak = 0.05;
// The slope wanders too, by this share of the frequency's variance, and fades in 8 s.
static const double slope_share = 1e-2;
static const double slope_memory = 0.998;
static const double first_slope = 2e-5; // over the frequency
static const double most_phase_variance = 4.0;

static const float first_amplitude_wander = 1e-5F;
static const float first_variance = 4.0F; // over the power that is expected
static const float first_quiet = 0.3F;
static const float least_rescaling = 0.1F;
static const float rescaling_doubt = 0.02F;

static double step_seconds(const Bank* bank) {
    return (double)(TONES_HOPS_PER_STEP * bank->hop_length) / bank->rate_hz;
}

double tracker_frequency_hz(const Tracker* tracker, const Bank* bank) {
    return tracker->state[TRACKER_FREQUENCY] / (TONES_TURN_RADIANS * step_seconds(bank));
}

static void forget_phase(Tracker* tracker, double frequency_error) {
    const double slope_error = first_slope * tracker->state[TRACKER_FREQUENCY];
    memset(tracker->covariance, 0, sizeof tracker->covariance);
    tracker->covariance[TRACKER_FREQUENCY][TRACKER_FREQUENCY] = frequency_error * frequency_error;
    tracker->covariance[TRACKER_SLOPE][TRACKER_SLOPE] = slope_error * slope_error;
    tracker->state[TRACKER_SLOPE] = 0.0;
    tracker->wander = first_wander;
    tracker->step_count = 0;
    tracker->rescaled_steps = 0;
    tracker->hops_since_step = TONES_HOPS_PER_STEP - TONES_HOPS_PER_FRAME;
}

void tracker_start(Tracker* tracker, const Bank* bank, const Candidate* candidate,
                   size_t harmonic_count, const float* floor) {
    const double radians_per_hz = TONES_TURN_RADIANS * step_seconds(bank);
    memset(tracker, 0, sizeof *tracker);
    tracker->is_mains = candidate->is_mains;
    tracker->state[TRACKER_FREQUENCY] = candidate->frequency_hz * radians_per_hz;
    forget_phase(tracker, candidate->error_hz * radians_per_hz);

    Partials* harmonics = &tracker->harmonics;
    const size_t room = (size_t)(bank_top_hz(bank) / candidate->frequency_hz);
    const size_t count = harmonic_count < room ? harmonic_count : room;
    harmonics->count = (count + OSCILLATOR_GROUP - 1) / OSCILLATOR_GROUP * OSCILLATOR_GROUP;
    for (size_t k = 0; k < harmonics->count; ++k) {
        harmonics->quiet[k] = TONES_LEAST_POWER;
    }
    for (size_t k = 0; k < count; ++k) {
        const size_t bin = bank_bin(bank, (double)(k + 1) * candidate->frequency_hz);
        const float power = TONES_SQUARE_PER_DENSITY_HZ * floor[bin];
        harmonics->numbers[k] = (float)(k + 1);
        harmonics->allowed[k] = 1.0F;
        harmonics->variance[k] = first_variance * power;
        harmonics->quiet[k] += first_quiet * power;
        harmonics->wander[k] = first_amplitude_wander;
    }
}

void tracker_restart(Tracker* tracker) {
    const double relative_error = 1e-3;
    forget_phase(tracker, relative_error * tracker->state[TRACKER_FREQUENCY]);
    Partials* harmonics = &tracker->harmonics;
    for (size_t k = 0; k < harmonics->count; ++k) {
        const float re = harmonics->amplitude.re[k];
        const float im = harmonics->amplitude.im[k];
        harmonics->variance[k] += first_variance * (re * re + im * im);
        harmonics->disturbance[k] = 0.0F;
        harmonics->wander[k] = first_amplitude_wander;
    }
    harmonics->amplitude = harmonics->played = harmonics->played_before = (Amplitudes){0};
}

// x <- F x, where F advances a parabola by one step.
static void advance(double* phase, double* frequency, double* slope) {
    *phase += *frequency + 0.5 * *slope;
    *frequency += *slope;
    *slope *= slope_memory;
}

static void predict(Tracker* tracker) {
    double* state = tracker->state;
    double(*covariance)[TRACKER_ORDER] = tracker->covariance;
    advance(&state[TRACKER_PHASE], &state[TRACKER_FREQUENCY], &state[TRACKER_SLOPE]);
    state[TRACKER_PHASE] -= TONES_TURN_RADIANS * floor(state[TRACKER_PHASE] / TONES_TURN_RADIANS);
    for (size_t i = 0; i < TRACKER_ORDER; ++i) {
        advance(&covariance[0][i], &covariance[1][i], &covariance[2][i]);
    }
    for (size_t i = 0; i < TRACKER_ORDER; ++i) {
        advance(&covariance[i][0], &covariance[i][1], &covariance[i][2]);
    }
    const double gained = tracker->wander * state[TRACKER_FREQUENCY] * state[TRACKER_FREQUENCY];
    covariance[TRACKER_FREQUENCY][TRACKER_FREQUENCY] += gained;
    covariance[TRACKER_SLOPE][TRACKER_SLOPE] += slope_share * gained;

    // A phase cannot be more than lost. Scaling the whole keeps the matrix positive.
    const double excess = covariance[TRACKER_PHASE][TRACKER_PHASE] / most_phase_variance;
    for (size_t i = 0; excess > 1.0 && i < TRACKER_ORDER; ++i) {
        for (size_t j = 0; j < TRACKER_ORDER; ++j) {
            covariance[i][j] /= excess;
        }
    }
}

static double clamp(double value, double low, double high) {
    return value < low ? low : (value > high ? high : value);
}

// Innovations a frame apart agree if the filter lags, and oppose each other if it is too quick.
static void adapt_wander(Tracker* tracker, const Fit* fit, double spread, float calm) {
    const double information = fit->information + TONES_LEAST_POWER;
    const double innovation = fit->phase_pull / sqrt(information * spread);
    const double clarity = fit->clarity / information;
    double* earlier = &tracker->innovations[tracker->step_count % 2];
    const double lag = clamp(innovation * *earlier, -2.0, 2.0) - wander_leak;
    tracker->wander *= exp(wander_rate * calm * clarity * clarity * lag);
    tracker->wander = clamp(tracker->wander, least_wander, most_wander);
    *earlier = innovation;
}

// Returns how far the phase moved, in turns.
static float correct(Tracker* tracker, const Fit* fit, float calm) {
    double column[TRACKER_ORDER];
    memcpy(column, tracker->covariance[TRACKER_PHASE], sizeof column);
    const double spread = 1.0 + fit->information * column[TRACKER_PHASE];
    const double pull = fit->phase_pull / spread;
    for (size_t i = 0; i < TRACKER_ORDER; ++i) {
        tracker->state[i] += column[i] * pull;
        for (size_t j = 0; j <= i; ++j) {
            tracker->covariance[i][j] -= column[i] * column[j] * fit->information / spread;
            tracker->covariance[j][i] = tracker->covariance[i][j];
        }
    }
    adapt_wander(tracker, fit, spread, calm);
    // The earlier half of the next frame has its weight this many steps on.
    const double lead_steps = 0.7;
    const double moved = (column[TRACKER_PHASE] + lead_steps * column[TRACKER_FREQUENCY]) * pull;
    tracker->correction_turns = (float)(moved / TONES_TURN_RADIANS);
    return (float)(column[TRACKER_PHASE] * pull / TONES_TURN_RADIANS);
}

// A fader or an automatic gain moves all harmonics at once, faster than they can wander.
static void follow_level(Tracker* tracker, const Fit* fit) {
    int* steps = &tracker->rescaled_steps;
    if (fit->votes_rescaled > 0.5F * fit->votes &&
        fabsf(fit->rescaling) > least_rescaling * fit->votes_rescaled) {
        *steps += fit->rescaling > 0.0F ? 1 : -1;
    } else {
        *steps -= (*steps > 0) - (*steps < 0);
    }
    if (abs(*steps) < RESCALING_STEPS) {
        return;
    }
    *steps = 0;
    const float change = fit->rescaling / fit->votes_rescaled;
    Partials* harmonics = &tracker->harmonics;
    for (size_t k = 0; k < harmonics->count; ++k) {
        harmonics->amplitude.re[k] *= 1.0F + change;
        harmonics->amplitude.im[k] *= 1.0F + change;
        harmonics->variance[k] +=
            rescaling_doubt * change * change * tracker_played_power(tracker, k);
    }
}

static Oscillator oscillator_after(const Tracker* tracker, const Bank* bank, double steps) {
    const double* state = tracker->state;
    const double frequency = state[TRACKER_FREQUENCY] + steps * state[TRACKER_SLOPE];
    const double phase =
        state[TRACKER_PHASE] + 0.5 * steps * (state[TRACKER_FREQUENCY] + frequency);
    const double turns = phase / TONES_TURN_RADIANS;
    const double step_length = (double)(TONES_HOPS_PER_STEP * bank->hop_length);
    return (Oscillator){
        .numbers = tracker->harmonics.numbers,
        .count = tracker->harmonics.count,
        .turns_per_sample = (float)(frequency / (TONES_TURN_RADIANS * step_length)),
        .phase_turns = (float)(turns - floor(turns)),
    };
}

Fit tracker_step(Tracker* tracker, const Bank* bank, const float* windowed, float calm) {
    Partials* harmonics = &tracker->harmonics;
    const double* phase_variance = &tracker->covariance[TRACKER_PHASE][TRACKER_PHASE];
    predict(tracker);
    const Oscillator oscillator = oscillator_after(tracker, bank, 0.0);
    KERNEL_CALL(bank->level, oscillator_measure, &oscillator, windowed,
                TONES_HOPS_PER_FRAME * bank->hop_length, &harmonics->observed);
    const Fit fit = KERNEL_CALL(bank->level, tracker_observe, harmonics, tracker->correction_turns,
                                (float)*phase_variance);
    follow_level(tracker, &fit);
    const float shift_turns = correct(tracker, &fit, calm);
    KERNEL_CALL(bank->level, tracker_correct, harmonics, shift_turns, (float)*phase_variance, calm,
                tracker->step_count % 2);
    ++tracker->step_count;
    tracker->hops_since_step = 0;
    return fit;
}

void tracker_play(Tracker* tracker, const Bank* bank, float* scratch) {
    const double hops = 0.5 * TONES_HOPS_PER_FRAME + tracker->hops_since_step + 0.5;
    const Oscillator oscillator = oscillator_after(tracker, bank, hops / TONES_HOPS_PER_STEP);
    KERNEL_CALL(bank->level, oscillator_play, &oscillator, &tracker->harmonics.played,
                bank->hop_length, scratch);
    ++tracker->hops_since_step;
}
