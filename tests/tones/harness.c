#include "harness.h"

#include "base/fft.h"
#include "base/float_mode.h"

#include <math.h>
#include <string.h>

static Buffers sounds;

void sounds_free(void) {
    buffers_free(&sounds);
    sounds = (Buffers){0};
}

static float* take(size_t count) {
    float* samples = buffers_take(&sounds, count);
    CHECK(samples != NULL);
    return samples;
}

static Sound sound_like(Sound sound) {
    return (Sound){sound.rate_hz, sound.count, take(sound.count)};
}

Sound sound_silence(double rate_hz, double length_s) {
    return sound_like((Sound){rate_hz, (size_t)(rate_hz * length_s), NULL});
}

Sound sound_noise(double rate_hz, double length_s, double level_db) {
    const Sound sound = sound_silence(rate_hz, length_s);
    Random random = {1};
    const double peak = sqrt(3.0) * pow(10.0, level_db / 20.0);
    for (size_t i = 0; i < sound.count; ++i) {
        sound.samples[i] = (float)(peak * (2.0 * random_uniform(&random) - 1.0));
    }
    return sound;
}

Sound sound_sum(Sound first, double gain, Sound second) {
    const Sound sum = sound_like(first);
    for (size_t i = 0; i < sum.count; ++i) {
        sum.samples[i] = (float)(first.samples[i] + gain * second.samples[i]);
    }
    return sum;
}

Sound sound_part(Sound sound, double start_s, double end_s) {
    const size_t start = (size_t)(start_s * sound.rate_hz);
    const size_t end = (size_t)(end_s * sound.rate_hz);
    CHECK(start < end && end <= sound.count);
    return (Sound){sound.rate_hz, end - start, sound.samples + start};
}

double sound_db(Sound sound, double start_s, double end_s) {
    const Sound part = sound_part(sound, start_s, end_s);
    return signal_rms_db(part.samples, part.count);
}

enum {
    TABLE_LENGTH = 4096,
};

// One period, and its first sample again. Schroeder's phases keep the peak low.
static void tabulate(const Note* note, double table[TABLE_LENGTH + 1]) {
    double sines[TABLE_LENGTH];
    for (size_t i = 0; i < TABLE_LENGTH; ++i) {
        sines[i] = sin(TONES_TURN_RADIANS * (double)i / TABLE_LENGTH);
    }
    double power = 0.0;
    for (size_t k = 1; k <= note->harmonic_count; ++k) {
        power += 0.5 * pow((double)k, -2.0 * note->slope);
    }
    memset(table, 0, (TABLE_LENGTH + 1) * sizeof *table);
    for (size_t k = 1; k <= note->harmonic_count; ++k) {
        const double amplitude =
            pow(10.0, note->level_db / 20.0) * pow((double)k, -note->slope) / sqrt(power);
        const size_t phase = k * k * TABLE_LENGTH / (2 * note->harmonic_count);
        for (size_t i = 0; i <= TABLE_LENGTH; ++i) {
            table[i] += amplitude * sines[(k * i + phase) % TABLE_LENGTH];
        }
    }
}

void add_note(Sound sound, Note note) {
    double table[TABLE_LENGTH + 1];
    tabulate(&note, table);
    Random random = {(uint64_t)note.frequency_hz};
    const size_t end = note.end_s > 0.0 ? (size_t)(note.end_s * sound.rate_hz) : sound.count;
    double turns = note.phase_turns;
    double stray = 0.0;
    for (size_t i = (size_t)(note.start_s * sound.rate_hz); i < end && i < sound.count; ++i) {
        const size_t index = (size_t)(turns * TABLE_LENGTH);
        const double rest = turns * TABLE_LENGTH - (double)index;
        sound.samples[i] += (float)(table[index] + rest * (table[index + 1] - table[index]));
        const double sway_radians = TONES_TURN_RADIANS * note.sway_hz * (double)i / sound.rate_hz;
        const double sway = note.sway > 0.0 ? note.sway * sin(sway_radians) : 0.0;
        turns += note.frequency_hz * (1.0 + stray + sway) / sound.rate_hz;
        if (turns >= 1.0) {
            turns -= 1.0;
            stray = note.jitter > 0.0 ? note.jitter * random_normal(&random) : 0.0;
        }
    }
}

void add_talk(Sound sound, double start_s) {
    const double syllable_s = 0.25;
    Random random = {2};
    const size_t count = (size_t)(((double)sound.count / sound.rate_hz - start_s) / syllable_s);
    for (size_t i = 0; i < count; ++i) {
        const double onset_s = start_s + syllable_s * (double)i;
        add_note(sound, (Note){.frequency_hz = 100.0 + 60.0 * random_uniform(&random),
                               .harmonic_count = 20,
                               .slope = 1.0,
                               .level_db = SPEECH_DB + 1.5,
                               .start_s = onset_s,
                               .end_s = onset_s + 0.18,
                               .sway = 0.1,
                               .sway_hz = 1.7,
                               .jitter = 0.01});
    }
}

Wiring usual_wiring(void) {
    return (Wiring){.level = kernel_level_best()};
}

typedef struct {
    size_t hop_length;
    size_t fft_size;
    Fft* fft;
    float* window;
    float* frame;
    float* windowed;
    float* spectrum;
    Tones* tones;
} Rig;

static void estimate_hop(const Rig* rig, const Wiring* wiring, Random* random, const float* input,
                         float* estimate) {
    for (size_t done = 0; done < rig->hop_length;) {
        const size_t wanted = wiring->longest_run > 0
                                  ? 1 + random_below(random, wiring->longest_run)
                                  : rig->hop_length / 2;
        const size_t count = wanted < rig->hop_length - done ? wanted : rig->hop_length - done;
        tones_estimate(rig->tones, input + done, count, estimate + done);
        done += count;
    }
}

static Outcome play(const Rig* rig, Sound input, const Wiring* wiring) {
    Outcome outcome = {.estimate = sound_like(input), .lock_s = INFINITY};
    const size_t hop = rig->hop_length;
    const size_t kept = (TONES_HOPS_PER_FRAME - 1) * hop;
    Random random = {3};
    buffer_fill(rig->frame, kept + hop, 0.0F);
    for (size_t start = 0; start + hop <= input.count; start += hop) {
        float* estimate = outcome.estimate.samples + start;
        estimate_hop(rig, wiring, &random, input.samples + start, estimate);
        memmove(rig->frame, rig->frame + hop, kept * sizeof(float));
        for (size_t i = 0; i < hop; ++i) {
            rig->frame[kept + i] = input.samples[start + i] - estimate[i];
        }
        for (size_t i = 0; i < kept + hop; ++i) {
            rig->windowed[i] = rig->window[i] * rig->frame[i];
        }
        fft_forward(rig->fft, rig->windowed, rig->spectrum);
        tones_update(rig->tones, input.samples + start, rig->spectrum, &wiring->settings);
        outcome.list_count = tones_list(rig->tones, outcome.list, KALM_MAX_TONES);
        if (outcome.list_count > 0) {
            outcome.lock_s = fmin(outcome.lock_s, (double)(start + hop) / input.rate_hz);
        }
    }
    return outcome;
}

Outcome cancel(Sound input, Wiring wiring) {
    Rig rig = {.hop_length = 2 * (size_t)(input.rate_hz / 250.0), .tones = malloc(sizeof(Tones))};
    const size_t length = TONES_HOPS_PER_FRAME * rig.hop_length;
    rig.fft_size = fft_good_size(length);
    rig.fft = fft_new(rig.fft_size, kernel_level_best());
    rig.window = take(length);
    rig.frame = take(length);
    rig.windowed = take(rig.fft_size);
    rig.spectrum = take(rig.fft_size + 2);
    CHECK(rig.fft != NULL && rig.tones != NULL);
    const double density_scale = sqrt(4.0 / ((double)length * input.rate_hz));
    for (size_t i = 0; i < length; ++i) {
        const double angle = 0.5 * TONES_TURN_RADIANS * ((double)i + 0.5) / (double)length;
        rig.window[i] = (float)(density_scale * sin(angle));
    }
    CHECK(tones_init(rig.tones, input.rate_hz, rig.hop_length, input.rate_hz / (double)rig.fft_size,
                     wiring.level));
    const FloatMode mode = float_mode_enter();
    if (wiring.after_reset) {
        play(&rig, input, &wiring);
        tones_reset(rig.tones);
    }
    const Outcome outcome = play(&rig, input, &wiring);
    float_mode_leave(mode);
    tones_release(rig.tones);
    free(rig.tones);
    fft_free(rig.fft);
    return outcome;
}

double fall_db(Sound tone, Sound estimate, double start_s, double end_s) {
    const Sound wanted = sound_part(tone, start_s, end_s);
    return signal_snr_db(wanted.samples, sound_part(estimate, start_s, end_s).samples,
                         wanted.count);
}
