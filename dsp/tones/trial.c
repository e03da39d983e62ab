#include "trial.h"

#include <math.h>

// In steps of 16 ms.
enum {
    SETTLING_STEPS = 16,
    LEAST_TRIAL_STEPS = 32,
    TRIAL_STEPS = 64,
    LATE_TRIAL_STEPS = 80,
    EXPECTED_TRIAL_STEPS = 8,
    RELOCKING_STEPS = 10,
    OVERTAKEN_STEPS = 8,
    SURVIVING_STEPS = 3,
    NOTE_STEPS = 500,
    BREATH_STEPS = 1250,
    FIRST_FIT_PATIENCE_STEPS = 40,
    TRIAL_PATIENCE_STEPS = 200,
    PATIENCE_STEPS = 750,
};

// Doubt gains the votes against less those for, as shares, less the leak: 0.75 a step at a stop.
static const float doubt_leak = 0.25F;
// With many votes it leaks less under words, and so lasts from one gap to the next.
static const float broad_votes = 3.0F;
static const float broad_leak_relief = 0.12F;
static const float muting_doubt = 4.0F;
static const float restarting_doubt = 9.0F;
static const float exposed_loudness = 3.0F; // over the tone's squared amplitude
static const float exposed_haste = 1.5F;
static const float least_votes = 0.05F;

static const double lowest_voice_hz = 70.0;
static const double highest_voice_hz = 4000.0;
// A voice's periods stray further than this from a smooth prediction...
static const double exact_seconds = 3e-6;
// ...which can be told unless noise makes them seem to stray by this much.
static const double masking_seconds = 50e-6;
// Phase errors over radial ones, in power, that noise alone may give.
static const double chance_ratio = 1.8;
// A voice's pitch ranges further than this share in a second.
static const double exact_range = 0.0015;
static const double exact_mains_range = 0.004;
// A voice drives the tracker's wander above this.
static const double exact_wander = 5e-10;
// A tracker that has moved this far has slid onto something else.
static const double most_range = 0.05;
static const float overtaking_ratio = 8.0F;
static const float returning_ratio = 2.5F;

void trial_open(Trial* trial, double frequency_hz, bool was_there_at_start) {
    *trial = (Trial){.state = TRIAL_PENDING,
                     .was_there_at_start = was_there_at_start,
                     .least_loudness = INFINITY,
                     .least_relative_loudness = INFINITY,
                     .first_hz = frequency_hz};
}

void trial_interrupt(Trial* trial, Tracker* tracker) {
    if (trial->state == TRIAL_VACANT || trial->state == TRIAL_PENDING) {
        trial->state = TRIAL_VACANT;
        return;
    }
    *trial = (Trial){.state = TRIAL_RELOCKING,
                     .least_loudness = INFINITY,
                     .least_relative_loudness = INFINITY,
                     .power = trial->power,
                     .first_hz = trial->first_hz};
    tracker_restart(tracker);
}

// Whether nearly all the power lies on the multiples of one pitch that a voice can have.
static bool is_shaped_like_voice(const Tracker* tracker, double frequency_hz) {
    const size_t count = tracker->harmonics.count;
    float powers[OSCILLATOR_MOST_HARMONICS];
    float total = 0.0F;
    for (size_t k = 0; k < count; ++k) {
        powers[k] = tracker_played_power(tracker, k);
        total += powers[k];
    }
    for (size_t stride = 1; stride <= count; ++stride) {
        const double pitch_hz = (double)stride * frequency_hz;
        float power = 0.0F;
        for (size_t k = stride - 1; k < count; k += stride) {
            power += powers[k];
        }
        if (pitch_hz > lowest_voice_hz && pitch_hz < highest_voice_hz && power >= 0.8F * total) {
            return true;
        }
    }
    return false;
}

static void gather_evidence(Trial* trial, const Fit* fit, double frequency_hz, float loudness) {
    const float relative_loudness = loudness / (fit->power + TONES_LEAST_POWER);
    // A note that swells, or whose pitch leaves the tracker behind, meets only one of the two.
    trial->overtaken_count += loudness > overtaking_ratio * trial->least_loudness &&
                              relative_loudness > overtaking_ratio * trial->least_relative_loudness;
    if (trial->fitting_count <= SETTLING_STEPS) {
        trial->lowest_hz = trial->highest_hz = frequency_hz;
    } else if (trial->fitting_run >= SURVIVING_STEPS) {
        const double per_second = TONES_TURN_RADIANS * frequency_hz * fit->moment;
        const double phase_seconds = fit->phase_error / per_second;
        const double radial_seconds = fit->radial_error / per_second;
        ++trial->measured_count;
        trial->phase_squares += phase_seconds * phase_seconds;
        trial->radial_squares += radial_seconds * radial_seconds;
        trial->least_loudness = fminf(trial->least_loudness, loudness);
        trial->least_relative_loudness = fminf(trial->least_relative_loudness, relative_loudness);
        trial->lowest_hz = fmin(trial->lowest_hz, frequency_hz);
        trial->highest_hz = fmax(trial->highest_hz, frequency_hz);
    }
}

static bool is_exact(const Trial* trial, const Tracker* tracker) {
    const double wobble = trial->phase_squares - chance_ratio * trial->radial_squares;
    const double range = (trial->highest_hz - trial->lowest_hz) / trial->first_hz;
    return wobble < exact_seconds * exact_seconds * trial->measured_count &&
           trial->phase_squares < masking_seconds * masking_seconds * trial->measured_count &&
           tracker->wander < exact_wander &&
           range < (tracker->is_mains ? exact_mains_range : exact_range);
}

// No voice can hold a note while it talks, or for longer than a breath, or as evenly as a machine.
static bool is_proven(const Trial* trial, const Tracker* tracker, double frequency_hz,
                      const Circumstances* circumstances) {
    const bool is_expected = tracker->is_mains && circumstances->expects_mains;
    if (trial->fitting_run < SURVIVING_STEPS ||
        trial->fitting_count < (is_expected ? EXPECTED_TRIAL_STEPS : LEAST_TRIAL_STEPS)) {
        return false;
    }
    if (circumstances->may_be_note && !trial->was_there_at_start && trial->age < NOTE_STEPS) {
        return tracker->is_mains && !is_shaped_like_voice(tracker, frequency_hz);
    }
    if (trial->overtaken_count >= OVERTAKEN_STEPS || trial->age >= BREATH_STEPS) {
        return true;
    }
    // What sets in later is likelier to be a voice, and gets the longer trial.
    const unsigned steps_at_start = is_expected ? SETTLING_STEPS : TRIAL_STEPS;
    const unsigned steps = trial->was_there_at_start ? steps_at_start : LATE_TRIAL_STEPS;
    return (trial->measured_count >= steps && is_exact(trial, tracker)) ||
           !is_shaped_like_voice(tracker, frequency_hz);
}

static TrialState judge_pending(Trial* trial, const Tracker* tracker, const Fit* fit,
                                double frequency_hz, const Circumstances* circumstances) {
    gather_evidence(trial, fit, frequency_hz, circumstances->loudness);
    const unsigned patience =
        trial->fitting_count < SURVIVING_STEPS ? FIRST_FIT_PATIENCE_STEPS : TRIAL_PATIENCE_STEPS;
    if (trial->doubt > muting_doubt || trial->since_fit > patience ||
        trial->failing_count > SETTLING_STEPS / 2 + trial->fitting_count / 4) {
        return TRIAL_VACANT;
    }
    return is_proven(trial, tracker, frequency_hz, circumstances) ? TRIAL_CANCELLED : TRIAL_PENDING;
}

static TrialState judge_relocking(const Trial* trial, const Fit* fit) {
    if (trial->doubt > muting_doubt || trial->age > TRIAL_PATIENCE_STEPS) {
        return TRIAL_VACANT;
    }
    const bool is_as_it_was =
        fit->power < returning_ratio * trial->power && returning_ratio * fit->power > trial->power;
    if (trial->fitting_run < RELOCKING_STEPS) {
        return TRIAL_RELOCKING;
    }
    return is_as_it_was ? TRIAL_CANCELLED : TRIAL_PENDING;
}

static TrialState judge_proven(Trial* trial, const Fit* fit, double frequency_hz) {
    if (trial->since_fit > PATIENCE_STEPS) {
        return TRIAL_VACANT;
    }
    if (trial->fitting_run >= 2 && trial->doubt <= muting_doubt) {
        trial->power = fit->power;
        trial->first_hz += 0.01 * (frequency_hz - trial->first_hz);
        return TRIAL_CANCELLED;
    }
    return trial->doubt > muting_doubt ? TRIAL_DOUBTED : trial->state;
}

// A tone that is being subtracted is given up sooner, lest the estimate be heard in its place: if
// its strongest harmonic fails, and above all if there is no speech to blame.
static float new_doubt(const Trial* trial, const Fit* fit, float balance,
                       const Circumstances* circumstances) {
    const bool is_trusted = trial->state == TRIAL_CANCELLED || trial->state == TRIAL_DOUBTED;
    if (!is_trusted) {
        return balance - doubt_leak;
    }
    // A voice may hide one harmonic by meeting it in antiphase, but not many at once.
    const float breadth = fit->votes / (fit->votes + broad_votes);
    const float gone = breadth * fit->votes_gone / (fit->votes + least_votes);
    if (circumstances->loudness > exposed_loudness * fit->power) {
        return balance + gone + breadth * broad_leak_relief - doubt_leak;
    }
    const float worst = fmaxf(balance, fit->power_against / (fit->power + TONES_LEAST_POWER));
    return (worst > 0.0F ? exposed_haste * worst : worst) + gone - doubt_leak;
}

void trial_hear(Trial* trial, Tracker* tracker, const Bank* bank, const Fit* fit,
                const Circumstances* circumstances) {
    const float votes = fit->votes + least_votes;
    const float balance = (fit->votes_against - fit->votes_for) / votes;
    const bool fits = fit->votes_for > 0.5F * votes;
    trial->doubt = fmaxf(0.0F, trial->doubt + new_doubt(trial, fit, balance, circumstances));
    trial->since_fit = fits ? 0 : trial->since_fit + 1;
    trial->fitting_run = fits ? trial->fitting_run + 1 : 0;
    trial->fitting_count += fits;
    trial->failing_count += balance > 0.5F;
    ++trial->age;

    const double frequency_hz = tracker_frequency_hz(tracker, bank);
    if (!(fabs(frequency_hz - trial->first_hz) < most_range * trial->first_hz)) {
        trial->state = TRIAL_VACANT;
    } else if (trial->state == TRIAL_PENDING) {
        trial->state = judge_pending(trial, tracker, fit, frequency_hz, circumstances);
        trial->power = fit->power;
    } else if (trial->state == TRIAL_RELOCKING) {
        trial->state = judge_relocking(trial, fit);
    } else if (trial->doubt > restarting_doubt) {
        trial_interrupt(trial, tracker);
    } else {
        trial->state = judge_proven(trial, fit, frequency_hz);
    }
}
