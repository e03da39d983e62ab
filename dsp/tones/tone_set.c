#include "tone_set.h"

#include <math.h>

enum {
    MAINS_HARMONICS = 64,
    MOST_FAMILIES = 2,
    LEARNING_STEPS = 16,
};

static const double rival_hz = 5.0;
static const float fade_in_per_hop = 0.125F;
static const float fade_out_per_hop = 0.5F;
// A profile holds a tone if it has this share of the tone's density, which allows for a tone that
// lies between two bins and has grown a little.
static const float profile_share = 0.15F;
// A harmonic is counted in the list if it is so far above its `quiet`.
static const float counted_ratio = 5.0F;

void tone_set_clear(ToneSet* set) {
    for (Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        tone->trial.state = TRIAL_VACANT;
        tone->gain = 0.0F;
    }
}

void tone_set_interrupt(ToneSet* set) {
    for (Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        trial_interrupt(&tone->trial, &tone->tracker);
        tone->gain = 0.0F;
    }
}

static bool is_in_use(const Tone* tone) {
    return tone->trial.state != TRIAL_VACANT || tone->gain > 0.0F;
}

bool tone_set_has_tones(const ToneSet* set) {
    bool any = false;
    for (size_t i = 0; i < TONE_SET_SIZE; ++i) {
        any |= is_in_use(&set->tones[i]);
    }
    return any;
}

static bool is_in_profile(const Bank* bank, const TonesSettings* settings, double frequency_hz,
                          float density) {
    const size_t bin = bank_bin(bank, frequency_hz);
    return settings->profile == NULL || bin >= settings->profile_bin_count ||
           settings->profile[bin] >= profile_share * density;
}

static void keep_to_profile(const Bank* bank, const TonesSettings* settings, Tracker* tracker) {
    Partials* harmonics = &tracker->harmonics;
    if (settings->profile == NULL) {
        for (size_t k = 0; k < harmonics->count; ++k) {
            harmonics->allowed[k] = 1.0F;
        }
        return;
    }
    const double frequency_hz = tracker_frequency_hz(tracker, bank);
    for (size_t k = 0; k < harmonics->count; ++k) {
        const float re = harmonics->amplitude.re[k];
        const float im = harmonics->amplitude.im[k];
        const float density = (re * re + im * im) / TONES_SQUARE_PER_DENSITY_HZ;
        harmonics->allowed[k] =
            is_in_profile(bank, settings, harmonics->numbers[k] * frequency_hz, density);
    }
}

static bool is_due(const Tone* tone) {
    return tone->trial.state != TRIAL_VACANT &&
           tone->tracker.hops_since_step >= TONES_HOPS_PER_STEP;
}

bool tone_set_is_due(const ToneSet* set) {
    bool any = false;
    for (size_t i = 0; i < TONE_SET_SIZE; ++i) {
        any |= is_due(&set->tones[i]);
    }
    return any;
}

void tone_set_step(ToneSet* set, const Bank* bank, const float* windowed,
                   const TonesSettings* settings, float loudness, float calm) {
    const Circumstances circumstances = {
        .expects_mains = settings->expects_mains,
        .may_be_note = settings->spares_notes && settings->profile == NULL,
        .loudness = loudness,
    };
    for (Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        if (is_due(tone)) {
            // A tone on trial is itself part of the loudness, and would never see a pause.
            const float tone_calm = tone->trial.state == TRIAL_PENDING ? 1.0F : calm;
            keep_to_profile(bank, settings, &tone->tracker);
            const Fit fit = tracker_step(&tone->tracker, bank, windowed, tone_calm);
            trial_hear(&tone->trial, &tone->tracker, bank, &fit, &circumstances);
        }
    }
}

// Whether a tracker already has, or is still learning, a harmonic there.
static bool is_taken(const ToneSet* set, const Bank* bank, double frequency_hz) {
    for (const Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        if (tone->trial.state == TRIAL_VACANT) {
            continue;
        }
        const Tracker* tracker = &tone->tracker;
        const size_t number =
            candidate_harmonic_at(tracker_frequency_hz(tracker, bank), frequency_hz);
        if (number > 0 && number <= tracker->harmonics.count &&
            (tracker->step_count < LEARNING_STEPS ||
             tracker_played_power(tracker, number - 1) > 0.0F)) {
            return true;
        }
    }
    return false;
}

static void drop_unwanted_lines(const ToneSet* set, const Bank* bank, Finder* finder,
                                const TonesSettings* settings) {
    size_t kept = 0;
    for (const Line* line = finder->lines; line < finder->lines + finder->line_count; ++line) {
        if (!is_taken(set, bank, line->frequency_hz) &&
            is_in_profile(bank, settings, line->frequency_hz, line->density)) {
            finder->lines[kept++] = *line;
        }
    }
    finder->line_count = kept;
}

// Trackers share one residual. Beside one that is not cancelled, a second at the same frequency
// would learn the first one's errors, and play them as a tone of its own.
static bool has_rival(const ToneSet* set, const Bank* bank, const Candidate* candidate) {
    for (const Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        if (tone->trial.state != TRIAL_VACANT && tone->trial.state != TRIAL_CANCELLED &&
            fabs(tracker_frequency_hz(&tone->tracker, bank) - candidate->frequency_hz) < rival_hz) {
            return true;
        }
    }
    return false;
}

void tone_set_admit(ToneSet* set, const Bank* bank, Finder* finder, const TonesSettings* settings,
                    bool is_start) {
    drop_unwanted_lines(set, bank, finder, settings);
    Tone* vacant = NULL;
    size_t family_count = 0;
    for (Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        const bool is_vacant = tone->trial.state == TRIAL_VACANT;
        vacant = vacant == NULL && is_vacant && tone->gain == 0.0F ? tone : vacant;
        family_count += !is_vacant && tone->tracker.is_mains;
    }
    Candidate candidate;
    const Line* lines = finder->lines;
    const bool found_mains =
        family_count < MOST_FAMILIES &&
        candidate_of_mains(lines, finder->line_count, settings->expects_mains, &candidate) &&
        !has_rival(set, bank, &candidate);
    const bool found =
        found_mains || (candidate_of_strongest(lines, finder->line_count, &candidate) &&
                        !has_rival(set, bank, &candidate));
    if (vacant == NULL || !found) {
        finder->line_count = 0;
        return;
    }
    const size_t mains_count =
        settings->expects_mains ? OSCILLATOR_MOST_HARMONICS : MAINS_HARMONICS;
    tracker_start(&vacant->tracker, bank, &candidate,
                  candidate.is_mains ? mains_count : OSCILLATOR_GROUP, finder->floor);
    trial_open(&vacant->trial, candidate.frequency_hz, is_start);
}

void tone_set_play(ToneSet* set, const Bank* bank, float* scratch, float* prediction,
                   float* estimate) {
    const int count = (int)bank->hop_length;
    for (Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        if (!is_in_use(tone)) {
            continue;
        }
        const float first = tone->gain;
        tone->gain = tone->trial.state == TRIAL_CANCELLED ? fminf(1.0F, first + fade_in_per_hop)
                                                          : fmaxf(0.0F, first - fade_out_per_hop);
        const float slope = (tone->gain - first) / (float)count;
        tracker_play(&tone->tracker, bank, scratch);
        for (int i = 0; i < count; ++i) {
            prediction[i] += scratch[i];
            estimate[i] += (first + slope * (float)i) * scratch[i];
        }
    }
}

size_t tone_set_list(const ToneSet* set, const Bank* bank, KalmTone* list, size_t capacity) {
    size_t count = 0;
    for (const Tone* tone = set->tones; tone < set->tones + TONE_SET_SIZE; ++tone) {
        if (tone->trial.state != TRIAL_CANCELLED || count == capacity) {
            continue;
        }
        const Partials* harmonics = &tone->tracker.harmonics;
        float power = 0.0F;
        unsigned harmonic_count = 0;
        for (size_t k = 0; k < harmonics->count; ++k) {
            power += 0.5F * tracker_played_power(&tone->tracker, k);
            harmonic_count +=
                tracker_played_power(&tone->tracker, k) > counted_ratio * harmonics->quiet[k];
        }
        if (harmonic_count > 0) {
            const float frequency_hz = (float)tracker_frequency_hz(&tone->tracker, bank);
            list[count++] = (KalmTone){frequency_hz, 10.0F * log10f(power), harmonic_count};
        }
    }
    return count;
}
