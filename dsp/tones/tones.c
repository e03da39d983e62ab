#include "tones.h"

#include <math.h>
#include <string.h>

enum {
    LOOKS_PER_SEARCH = 24,
    LOOKS_PER_SEARCH_FOR_MAINS = 12,
    MAINS_HARMONICS = 64,
    MOST_FAMILIES = 2,
    LEARNING_STEPS = 16,
    // A tone that the first two searches find was there from the start.
    START_HOPS = (2 * LOOKS_PER_SEARCH + 4) * FINDER_HOPS_PER_LOOK,
    FORGETTING_HOPS = 1250,
    SILENCE_RUNS_PER_HOP = 16,
};

// -180 dBFS: samples that stay below this are digital silence.
static const float silence_amplitude = 1e-9F;
static const float loudness_rate = 0.3F;
static const float least_loudness_rise = 1.005F; // 3 dB a second
static const float calm_ratio = 2.5F;            // noise stays within this of its least loudness
static const float fade_in_per_hop = 0.125F;
static const float fade_out_per_hop = 0.5F;
// A profile holds a tone if it has this share of the tone's density, which allows for a tone
// between two bins.
static const float profile_share = 0.25F;

static size_t frame_length(const Tones* tones) {
    return TONES_HOPS_PER_FRAME * tones->bank.hop_length;
}

bool tones_init(Tones* tones, double rate_hz, size_t hop_length, double bin_hz, KernelLevel level) {
    memset(tones, 0, sizeof *tones);
    tones->bank = (Bank){level, rate_hz, bin_hz, hop_length};
    Buffers* buffers = &tones->buffers;
    const size_t length = frame_length(tones);
    tones->estimate = buffers_take(buffers, hop_length);
    tones->prediction = buffers_take(buffers, hop_length);
    tones->residual = buffers_take(buffers, length);
    tones->windowed = buffers_take(buffers, length);
    tones->window = buffers_take(buffers, length);
    tones->scratch = buffers_take(buffers, OSCILLATOR_GROUP * (hop_length + 8));
    finder_init(&tones->finder, &tones->bank, buffers);
    if (buffers->failed) {
        return false;
    }
    for (size_t i = 0; i < length; ++i) {
        const double angle = TONES_TURN_RADIANS * ((double)i + 0.5) / (double)length;
        tones->window[i] = (float)(2.0 * (1.0 - cos(angle)) / (double)length);
    }
    tones_reset(tones);
    return true;
}

void tones_release(Tones* tones) {
    buffers_free(&tones->buffers);
}

static void fall_silent(Tones* tones) {
    for (Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        trial_interrupt(&tone->trial, &tone->tracker);
        tone->gain = 0.0F;
    }
    finder_reset(&tones->finder);
    buffer_fill(tones->estimate, tones->bank.hop_length, 0.0F);
    buffer_fill(tones->prediction, tones->bank.hop_length, 0.0F);
    tones->offset = (Offset){0};
    tones->subtracted_offset = 0.0F;
    tones->is_idle = true;
    tones->hop_count = 0;
}

void tones_reset(Tones* tones) {
    for (size_t i = 0; i < TONES_MOST; ++i) {
        tones->tones[i].trial.state = TRIAL_VACANT;
    }
    fall_silent(tones);
    tones->position = tones->zero_run = 0;
    tones->silent_hops = 0;
}

void tones_estimate(Tones* tones, const float* input, size_t count, float* estimate) {
    if (tones->is_idle) {
        memset(estimate, 0, count * sizeof *estimate);
        return;
    }
    memcpy(estimate, tones->estimate + tones->position, count * sizeof *estimate);
    tones->position += count;
    int has_zero = 0;
    for (size_t i = 0; i < count; ++i) {
        has_zero |= fabsf(input[i]) <= silence_amplitude;
    }
    size_t run = has_zero || count == 0 ? tones->zero_run : 0;
    for (size_t i = 0; has_zero && i < count; ++i) {
        run = fabsf(input[i]) <= silence_amplitude ? run + 1 : 0;
        estimate[i] = run * SILENCE_RUNS_PER_HOP >= tones->bank.hop_length ? 0.0F : estimate[i];
    }
    tones->zero_run = run;
}

static bool is_in_profile(const Tones* tones, const TonesSettings* settings, double frequency_hz,
                          float density) {
    const size_t bin = bank_bin(&tones->bank, frequency_hz);
    return settings->profile == NULL || bin >= settings->profile_bin_count ||
           settings->profile[bin] >= profile_share * density;
}

static void keep_to_profile(const Tones* tones, const TonesSettings* settings, Tracker* tracker) {
    Partials* harmonics = &tracker->harmonics;
    if (settings->profile == NULL) {
        for (size_t k = 0; k < harmonics->count; ++k) {
            harmonics->allowed[k] = 1.0F;
        }
        return;
    }
    const double frequency_hz = tracker_frequency_hz(tracker, &tones->bank);
    for (size_t k = 0; k < harmonics->count; ++k) {
        const float re = harmonics->amplitude.re[k];
        const float im = harmonics->amplitude.im[k];
        const float density = (re * re + im * im) / TONES_SQUARE_PER_DENSITY_HZ;
        harmonics->allowed[k] =
            is_in_profile(tones, settings, harmonics->numbers[k] * frequency_hz, density);
    }
}

static void track(Tones* tones, const float* hop, const TonesSettings* settings) {
    const size_t hop_length = tones->bank.hop_length;
    const size_t length = frame_length(tones);
    float* restrict newest = tones->residual + length - hop_length;
    memmove(tones->residual, tones->residual + hop_length, (length - hop_length) * sizeof(float));
    for (size_t i = 0; i < hop_length; ++i) {
        newest[i] = hop[i] - tones->prediction[i];
    }
    const Circumstances circumstances = {
        .expects_mains = settings->expects_mains,
        .may_be_note = settings->spares_notes && settings->profile == NULL,
        .loudness = tones->loudness,
    };
    const float calm = fminf(1.0F, calm_ratio * tones->least_loudness / tones->loudness);
    bool is_windowed = false;
    for (Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        if (tone->trial.state == TRIAL_VACANT ||
            tone->tracker.hops_since_step < TONES_HOPS_PER_STEP) {
            continue;
        }
        for (size_t i = 0; !is_windowed && i < length; ++i) {
            tones->windowed[i] = tones->window[i] * tones->residual[i];
        }
        is_windowed = true;
        keep_to_profile(tones, settings, &tone->tracker);
        // A tone on trial is itself part of the loudness.
        const float tone_calm = tone->trial.state == TRIAL_PENDING ? 1.0F : calm * calm;
        const Fit fit = tracker_step(&tone->tracker, &tones->bank, tones->windowed, tone_calm);
        trial_hear(&tone->trial, &tone->tracker, &tones->bank, &fit, &circumstances);
    }
}

// Whether a tracker already has, or is still learning, a harmonic there.
static bool is_taken(const Tones* tones, double frequency_hz) {
    for (const Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        if (tone->trial.state == TRIAL_VACANT) {
            continue;
        }
        const Tracker* tracker = &tone->tracker;
        const size_t number =
            nominee_harmonic_at(tracker_frequency_hz(tracker, &tones->bank), frequency_hz);
        if (number > 0 && number <= tracker->harmonics.count &&
            (tracker->step_count < LEARNING_STEPS ||
             tracker_played_power(tracker, number - 1) > 0.0F)) {
            return true;
        }
    }
    return false;
}

static void drop_unwanted_lines(Tones* tones, const TonesSettings* settings) {
    Finder* finder = &tones->finder;
    size_t kept = 0;
    for (const Line* line = finder->lines; line < finder->lines + finder->line_count; ++line) {
        if (!is_taken(tones, line->frequency_hz) &&
            is_in_profile(tones, settings, line->frequency_hz, line->density)) {
            finder->lines[kept++] = *line;
        }
    }
    finder->line_count = kept;
}

// Starts at most one tracker, and leaves the other lines for the next hops.
static void nominate(Tones* tones, const TonesSettings* settings) {
    Finder* finder = &tones->finder;
    drop_unwanted_lines(tones, settings);
    Tone* vacant = NULL;
    size_t family_count = 0;
    for (Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        const bool is_vacant = tone->trial.state == TRIAL_VACANT;
        vacant = vacant == NULL && is_vacant && tone->gain == 0.0F ? tone : vacant;
        family_count += !is_vacant && tone->tracker.is_mains;
    }
    Nominee nominee;
    if (vacant == NULL ||
        !((family_count < MOST_FAMILIES && nominee_of_mains(finder->lines, finder->line_count,
                                                            settings->expects_mains, &nominee)) ||
          nominee_of_strongest(finder->lines, finder->line_count, &nominee))) {
        finder->line_count = 0;
        return;
    }
    const size_t mains_count =
        settings->expects_mains ? OSCILLATOR_MOST_HARMONICS : MAINS_HARMONICS;
    tracker_start(&vacant->tracker, &tones->bank, &nominee,
                  nominee.is_mains ? mains_count : OSCILLATOR_GROUP, finder->floor);
    trial_open(&vacant->trial, nominee.frequency_hz, tones->hop_count < START_HOPS);
}

static void search(Tones* tones, const float* spectrum, const TonesSettings* settings) {
    Finder* finder = &tones->finder;
    const unsigned look_count =
        settings->expects_mains ? LOOKS_PER_SEARCH_FOR_MAINS : LOOKS_PER_SEARCH;
    if (tones->hop_count < TONES_HOPS_PER_FRAME) {
        return;
    }
    if (tones->hop_count % FINDER_HOPS_PER_LOOK == 0) {
        finder_look(finder, &tones->bank, spectrum);
    } else if (finder->look_count > look_count) {
        finder_conclude(finder, &tones->bank);
    } else if (finder->line_count > 0) {
        nominate(tones, settings);
    }
}

static void add_tone(Tones* tones, Tone* tone) {
    const int count = (int)tones->bank.hop_length;
    const float first = tone->gain;
    tone->gain = tone->trial.state == TRIAL_CANCELLED ? fminf(1.0F, first + fade_in_per_hop)
                                                      : fmaxf(0.0F, first - fade_out_per_hop);
    const float slope = (tone->gain - first) / (float)count;
    tracker_play(&tone->tracker, &tones->bank, tones->scratch);
    for (int i = 0; i < count; ++i) {
        tones->prediction[i] += tones->scratch[i];
        tones->estimate[i] += (first + slope * (float)i) * tones->scratch[i];
    }
}

static bool is_in_use(const Tone* tone) {
    return tone->trial.state != TRIAL_VACANT || tone->gain > 0.0F;
}

static bool has_tones(const Tones* tones) {
    bool any = false;
    for (size_t i = 0; i < TONES_MOST; ++i) {
        any |= is_in_use(&tones->tones[i]);
    }
    return any;
}

static void predict(Tones* tones, float earlier_offset) {
    const bool was_idle = tones->is_idle;
    tones->is_idle = earlier_offset == 0.0F && tones->offset.value == 0.0F && !has_tones(tones);
    if (tones->is_idle && was_idle) {
        return;
    }
    tones->zero_run = was_idle ? 0 : tones->zero_run;
    const int count = (int)tones->bank.hop_length;
    const float slope = (tones->offset.value - earlier_offset) / (float)count;
    for (int i = 0; i < count; ++i) {
        tones->estimate[i] = tones->prediction[i] = earlier_offset + slope * (float)i;
    }
    for (Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        if (is_in_use(tone)) {
            add_tone(tones, tone);
        }
    }
}

static void follow_loudness(Tones* tones, float power) {
    if (tones->hop_count <= TONES_HOPS_PER_FRAME) {
        tones->loudness = tones->least_loudness = power;
    }
    tones->loudness += loudness_rate * (power - tones->loudness);
    tones->least_loudness = fminf(least_loudness_rise * tones->least_loudness, tones->loudness);
}

static void pass_silence(Tones* tones) {
    if (tones->silent_hops == 0) {
        fall_silent(tones);
    } else if (tones->silent_hops == FORGETTING_HOPS) {
        tones_reset(tones);
    }
    ++tones->silent_hops;
}

void tones_update(Tones* tones, const float* hop, const float* spectrum,
                  const TonesSettings* settings) {
    tones->position = 0;
    Moments moments = KERNEL_CALL(tones->bank.level, offset_measure, hop, tones->estimate,
                                  tones->bank.hop_length);
    if (moments.peak <= silence_amplitude) {
        pass_silence(tones);
        return;
    }
    tones->silent_hops = 0;
    // On overflow it goes back by whole looks, and stays past the start.
    tones->hop_count += tones->hop_count < UINT32_MAX ? 1 : 1 - FINDER_HOPS_PER_LOOK;
    follow_loudness(tones, moments.variance + TONES_LEAST_POWER);

    const float earlier_offset = tones->offset.value;
    moments.mean += tones->subtracted_offset;
    offset_update(&tones->offset, &moments);
    tones->subtracted_offset = 0.5F * (earlier_offset + tones->offset.value);
    if (has_tones(tones)) {
        track(tones, hop, settings);
    }
    search(tones, spectrum, settings);
    predict(tones, earlier_offset);
}

size_t tones_list(const Tones* tones, KalmTone* list, size_t capacity) {
    size_t count = 0;
    for (const Tone* tone = tones->tones; tone < tones->tones + TONES_MOST; ++tone) {
        if (tone->trial.state != TRIAL_CANCELLED || count == capacity) {
            continue;
        }
        const Partials* harmonics = &tone->tracker.harmonics;
        float power = 0.0F;
        unsigned harmonic_count = 0;
        for (size_t k = 0; k < harmonics->count; ++k) {
            power += 0.5F * tracker_played_power(&tone->tracker, k);
            harmonic_count += tracker_played_power(&tone->tracker, k) > 5.0F * harmonics->quiet[k];
        }
        if (harmonic_count > 0) {
            const float frequency_hz = (float)tracker_frequency_hz(&tone->tracker, &tones->bank);
            list[count++] = (KalmTone){frequency_hz, 10.0F * log10f(power), harmonic_count};
        }
    }
    return count;
}
