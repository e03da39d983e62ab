#include "tones.h"

#include <math.h>
#include <string.h>

enum {
    LOOKS_PER_SEARCH = 24,
    LOOKS_PER_SEARCH_FOR_MAINS = 12,
    // A tone that the first search finds was there from the start.
    START_HOPS = (LOOKS_PER_SEARCH + 8) * FINDER_HOPS_PER_LOOK,
    FORGETTING_HOPS = 1250, // of silence
    // Zeros that last for a hop over this are silence, and not a zero crossing.
    SILENCE_RUNS_PER_HOP = 16,
};

// -180 dBFS: samples that stay below this are digital silence.
static const float silence_amplitude = 1e-9F;
static const float loudness_rate = 0.3F;
static const float least_loudness_rise = 1.005F; // 3 dB a second
static const float calm_ratio = 2.5F;            // noise stays within this of its least loudness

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
    tones->scratch = buffers_take(buffers, oscillator_scratch_length(hop_length));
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
    tone_set_interrupt(&tones->set);
    finder_reset(&tones->finder);
    buffer_fill(tones->estimate, tones->bank.hop_length, 0.0F);
    buffer_fill(tones->prediction, tones->bank.hop_length, 0.0F);
    tones->offset = (Offset){0};
    tones->subtracted_offset = 0.0F;
    tones->is_idle = true;
    tones->hop_count = 0;
}

void tones_reset(Tones* tones) {
    tone_set_clear(&tones->set);
    fall_silent(tones);
    tones->position = tones->zero_run = 0;
    tones->silent_hops = tones->start_hops = 0;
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

static void track(Tones* tones, const float* hop, const TonesSettings* settings) {
    const size_t hop_length = tones->bank.hop_length;
    const size_t length = frame_length(tones);
    float* restrict newest = tones->residual + length - hop_length;
    memmove(tones->residual, tones->residual + hop_length, (length - hop_length) * sizeof(float));
    for (size_t i = 0; i < hop_length; ++i) {
        newest[i] = hop[i] - tones->prediction[i];
    }
    if (!tone_set_is_due(&tones->set)) {
        return;
    }
    for (size_t i = 0; i < length; ++i) {
        tones->windowed[i] = tones->window[i] * tones->residual[i];
    }
    const float calm = fminf(1.0F, calm_ratio * tones->least_loudness / tones->loudness);
    tone_set_step(&tones->set, &tones->bank, tones->windowed, settings, tones->loudness,
                  calm * calm);
}

// The finder's jobs fall in different hops.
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
        tone_set_admit(&tones->set, &tones->bank, finder, settings, tones->start_hops < START_HOPS);
    } else {
        finder_review(finder, &tones->bank);
    }
}

static void predict(Tones* tones, float earlier_offset) {
    const bool was_idle = tones->is_idle;
    tones->is_idle =
        earlier_offset == 0.0F && tones->offset.value == 0.0F && !tone_set_has_tones(&tones->set);
    if (tones->is_idle && was_idle) {
        return;
    }
    tones->zero_run = was_idle ? 0 : tones->zero_run;
    const int count = (int)tones->bank.hop_length;
    const float slope = (tones->offset.value - earlier_offset) / (float)count;
    for (int i = 0; i < count; ++i) {
        tones->estimate[i] = tones->prediction[i] = earlier_offset + slope * (float)i;
    }
    tone_set_play(&tones->set, &tones->bank, tones->scratch, tones->prediction, tones->estimate);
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
        tone_set_clear(&tones->set);
    }
    tones->silent_hops += tones->silent_hops <= FORGETTING_HOPS;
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
    tones->start_hops += tones->start_hops < START_HOPS;
    follow_loudness(tones, moments.variance + TONES_LEAST_POWER);

    const float earlier_offset = tones->offset.value;
    moments.mean += tones->subtracted_offset;
    offset_update(&tones->offset, &moments);
    tones->subtracted_offset = 0.5F * (earlier_offset + tones->offset.value);
    if (tone_set_has_tones(&tones->set)) {
        track(tones, hop, settings);
    }
    search(tones, spectrum, settings);
    predict(tones, earlier_offset);
}

size_t tones_list(const Tones* tones, KalmTone* list, size_t capacity) {
    return tone_set_list(&tones->set, &tones->bank, list, capacity);
}
