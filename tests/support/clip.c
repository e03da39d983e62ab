#include "clip.h"

#include "check.h"
#include "signals.h"

#include <math.h>
#include <sndfile.h>
#include <string.h>

static const double pi = 3.141592653589793;

typedef struct Block {
    struct Block* next;
    float samples[];
} Block;

static Block* blocks;

void clip_free_all(void) {
    while (blocks) {
        Block* next = blocks->next;
        free(blocks);
        blocks = next;
    }
}

static Clip clip_new(double rate_hz, unsigned channel_count, size_t frame_count) {
    Clip clip = {rate_hz, channel_count, frame_count, {NULL, NULL}};
    for (unsigned channel = 0; channel < channel_count; channel++) {
        Block* block = calloc(1, sizeof *block + frame_count * sizeof(float));
        CHECK(block != NULL);
        block->next = blocks;
        blocks = block;
        clip.channels[channel] = block->samples;
    }
    return clip;
}

static void add(Clip sum, Clip clip, double gain) {
    for (unsigned channel = 0; channel < clip.channel_count; channel++) {
        for (size_t i = 0; i < clip.frame_count && i < sum.frame_count; i++) {
            sum.channels[channel][i] += (float)(gain * clip.channels[channel][i]);
        }
    }
}

Clip clip_silence(double rate_hz, double length_s) {
    return clip_new(rate_hz, 1, (size_t)lround(rate_hz * length_s));
}

Clip clip_white_noise(double rate_hz, double length_s, double level_db, uint64_t seed) {
    const Clip clip = clip_silence(rate_hz, length_s);
    Random random = {seed};
    signal_add_white_noise(clip.channels[0], clip.frame_count, pow(10.0, level_db / 20.0), &random);
    return clip;
}

Clip clip_rumble(double rate_hz, double length_s, double level_db, uint64_t seed) {
    const Clip noise = clip_white_noise(rate_hz, length_s, 0.0, seed);
    const double step = 1.0 - exp(-2.0 * pi * 300.0 / rate_hz);
    double state = 0.0;
    for (size_t i = 0; i < noise.frame_count; i++) {
        state += step * (noise.channels[0][i] - state);
        noise.channels[0][i] = (float)state;
    }
    return clip_at_level(noise, level_db);
}

Clip clip_read(const char* path) {
    SF_INFO info = {0};
    SNDFILE* file = sf_open(path, SFM_READ, &info);
    if (!file) {
        printf("Skipped: cannot read %s\n", path);
        exit(TEST_SKIPPED);
    }
    CHECK(info.channels == 1);
    const Clip clip = clip_new(info.samplerate, 1, (size_t)info.frames);
    CHECK(sf_readf_float(file, clip.channels[0], info.frames) == info.frames);
    sf_close(file);
    return clip;
}

Clip clip_speech(double rate_hz, double pause_s, double length_s) {
    const Clip recording =
        clip_read(POCKETSPHINX_DIR "librivox/sense_and_sensibility_01_austen_64kb-0870.wav");
    const double first_word_s = 0.22;
    const Clip words = clip_at_level(clip_part(recording, first_word_s, 7.0), -26.0);
    const Clip needed =
        clip_part(words, 0.0, fmin(length_s - pause_s + 0.01, clip_length_s(words)));
    const Clip speech = clip_silence(rate_hz, length_s);
    add(clip_part(speech, pause_s, length_s), clip_resampled(needed, rate_hz), 1.0);
    return speech;
}

Clip clip_noisy_speech(double rate_hz, double pause_s, double length_s) {
    return clip_mix(clip_speech(rate_hz, pause_s, length_s),
                    clip_white_noise(rate_hz, length_s, -36.0, 1));
}

Clip clip_like(Clip clip) {
    return clip_new(clip.rate_hz, clip.channel_count, clip.frame_count);
}

Clip clip_scaled(Clip clip, double gain) {
    const Clip scaled = clip_like(clip);
    add(scaled, clip, gain);
    return scaled;
}

Clip clip_at_level(Clip clip, double level_db) {
    return clip_scaled(clip, pow(10.0, (level_db - clip_level_db(clip)) / 20.0));
}

Clip clip_mix(Clip first, Clip second) {
    const Clip sum = clip_like(first.frame_count < second.frame_count ? first : second);
    add(sum, first, 1.0);
    add(sum, second, 1.0);
    return sum;
}

Clip clip_join(Clip first, Clip second) {
    const Clip both =
        clip_new(first.rate_hz, first.channel_count, first.frame_count + second.frame_count);
    add(both, first, 1.0);
    add(clip_frames(both, first.frame_count, second.frame_count), second, 1.0);
    return both;
}

enum {
    SINC_LOBES = 16,
    SINC_STEPS = 256, // table entries a lobe
};

// A Blackman-windowed sinc, read from a table.
static double sinc_at(double lobes) {
    static double table[SINC_LOBES * SINC_STEPS + 1];
    if (table[0] == 0.0) {
        table[0] = 1.0;
        for (size_t i = 1; i < (size_t)SINC_LOBES * SINC_STEPS; i++) {
            const double x = pi * (double)i / SINC_STEPS;
            const double window = 0.42 + 0.5 * cos(x / SINC_LOBES) + 0.08 * cos(2 * x / SINC_LOBES);
            table[i] = window * sin(x) / x;
        }
    }
    if (lobes >= SINC_LOBES) {
        return 0.0;
    }
    const size_t below = (size_t)(lobes * SINC_STEPS);
    return table[below] + (lobes * SINC_STEPS - (double)below) * (table[below + 1] - table[below]);
}

Clip clip_resampled(Clip mono, double rate_hz) {
    if (rate_hz == mono.rate_hz) {
        return mono;
    }
    const Clip result = clip_silence(rate_hz, clip_length_s(mono));
    const double bandwidth = fmin(1.0, rate_hz / mono.rate_hz);
    const double reach = SINC_LOBES / bandwidth;
    for (size_t i = 0; i < result.frame_count; i++) {
        const double centre = (double)i * mono.rate_hz / rate_hz;
        const size_t end = (size_t)fmin(centre + reach + 1.0, (double)mono.frame_count);
        double sum = 0.0;
        for (size_t j = (size_t)fmax(0.0, centre - reach); j < end; j++) {
            sum += mono.channels[0][j] * sinc_at(fabs((double)j - centre) * bandwidth);
        }
        result.channels[0][i] = (float)(sum * bandwidth);
    }
    return result;
}

Clip clip_words_in_a_room(Clip mono) {
    mono = clip_scaled(mono, 1.0);
    for (size_t i = 0; i < mono.frame_count; i++) {
        const double time_s = (double)i / mono.rate_hz;
        const double swell = fmax(sin(6.283185307179586 * (time_s - 0.1) / 0.6), 0.0);
        mono.channels[0][i] *= (float)(0.003 + swell * swell);
    }
    const Clip heard = clip_scaled(mono, 0.5);
    const double delays_s[] = {0.0231, 0.0297, 0.0371, 0.0437};
    for (size_t comb = 0; comb < sizeof delays_s / sizeof *delays_s; comb++) {
        const size_t delay_frames = (size_t)(delays_s[comb] * mono.rate_hz);
        const float gain = (float)pow(0.001, delays_s[comb]);
        const Clip echoes = clip_like(mono);
        for (size_t i = delay_frames; i < mono.frame_count; i++) {
            echoes.channels[0][i] =
                gain * (mono.channels[0][i - delay_frames] + echoes.channels[0][i - delay_frames]);
        }
        add(heard, echoes, 0.25);
    }
    return heard;
}

Clip clip_in_turns(Clip mono, unsigned channel_count) {
    if (channel_count == 1) {
        return clip_scaled(mono, 1.0);
    }
    const size_t delay_frames = (size_t)(0.003 * mono.rate_hz);
    const Clip turns = clip_stereo(clip_like(mono), clip_like(mono));
    for (size_t i = 0; i < mono.frame_count; i++) {
        // The change of talker is smooth, so that it adds no high frequencies.
        const double past_half_s = ((double)i - 0.5 * (double)mono.frame_count) / mono.rate_hz;
        const float second = (float)(0.5 + 0.5 * tanh(past_half_s / 0.01));
        const float own = mono.channels[0][i];
        const float other = i < delay_frames ? 0.0F : 0.125F * mono.channels[0][i - delay_frames];
        turns.channels[0][i] = (1.0F - second) * own + second * other;
        turns.channels[1][i] = second * own + (1.0F - second) * other;
    }
    return turns;
}

Clip clip_spread(Clip mono, unsigned channel_count) {
    const Clip left = clip_scaled(mono, 1.0);
    return channel_count == 1 ? left : clip_stereo(left, clip_scaled(mono, 0.7));
}

Clip clip_frames(Clip clip, size_t start, size_t count) {
    CHECK(start + count <= clip.frame_count);
    clip.frame_count = count;
    for (unsigned channel = 0; channel < clip.channel_count; channel++) {
        clip.channels[channel] += start;
    }
    return clip;
}

Clip clip_part(Clip clip, double start_s, double end_s) {
    const size_t start = (size_t)lround(start_s * clip.rate_hz);
    return clip_frames(clip, start, (size_t)lround(end_s * clip.rate_hz) - start);
}

Clip clip_channel(Clip clip, unsigned channel) {
    return (Clip){clip.rate_hz, 1, clip.frame_count, {clip.channels[channel], NULL}};
}

Clip clip_stereo(Clip left, Clip right) {
    CHECK(left.frame_count == right.frame_count);
    return (Clip){left.rate_hz, 2, left.frame_count, {left.channels[0], right.channels[0]}};
}

double clip_length_s(Clip clip) {
    return (double)clip.frame_count / clip.rate_hz;
}

bool clip_identical(Clip first, Clip second) {
    bool same =
        first.frame_count == second.frame_count && first.channel_count == second.channel_count;
    for (unsigned channel = 0; same && channel < first.channel_count; channel++) {
        same = memcmp((const void*)first.channels[channel], (const void*)second.channels[channel],
                      first.frame_count * sizeof(float)) == 0;
    }
    return same;
}

double clip_peak(Clip clip) {
    double peak = 0.0;
    for (unsigned channel = 0; channel < clip.channel_count; channel++) {
        for (size_t i = 0; i < clip.frame_count; i++) {
            const double size = fabsf(clip.channels[channel][i]);
            if (!isfinite(size)) {
                return NAN;
            }
            peak = size > peak ? size : peak;
        }
    }
    return peak;
}

double clip_level_db(Clip clip) {
    return signal_rms_db(clip.channels[0], clip.frame_count);
}

double clip_drop_db(Clip input, Clip output, double start_s, double end_s) {
    return clip_level_db(clip_part(input, start_s, end_s)) -
           clip_level_db(clip_part(output, start_s, end_s));
}

double clip_snr_db(Clip reference, Clip clip) {
    CHECK(reference.frame_count == clip.frame_count);
    return signal_snr_db(reference.channels[0], clip.channels[0], clip.frame_count);
}

static double dot(const float* first, const float* second, size_t count) {
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += (double)first[i] * second[i];
    }
    return sum;
}

double clip_gain_db(Clip reference, Clip clip, double start_s, double end_s) {
    reference = clip_part(reference, start_s, end_s);
    clip = clip_part(clip, start_s, end_s);
    const float* wanted = reference.channels[0];
    return 20.0 * log10(dot(wanted, clip.channels[0], clip.frame_count) /
                        dot(wanted, wanted, clip.frame_count));
}

size_t clip_delay_frames(Clip reference, Clip clip, size_t limit) {
    CHECK(reference.frame_count + limit <= clip.frame_count);
    size_t best_delay = 0;
    double best_match = -INFINITY;
    for (size_t delay = 0; delay <= limit; delay++) {
        const double match =
            dot(reference.channels[0], clip.channels[0] + delay, reference.frame_count);
        if (match > best_match) {
            best_match = match;
            best_delay = delay;
        }
    }
    return best_delay;
}
