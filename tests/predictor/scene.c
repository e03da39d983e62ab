#include "scene.h"

#include "base/buffers.h"
#include "base/pi.h"

#include <math.h>
#include <string.h>

enum {
    REFLECTION_COUNT = 300,
};

static Buffers all_tracks;

size_t frames_in(double seconds) {
    return (size_t)lround(seconds * SCENE_RATE_HZ);
}

static Track track_of(size_t count) {
    const Track track = {count, buffers_take(&all_tracks, count)};
    CHECK(track.samples != NULL);
    return track;
}

Track track_silent(double length_s) {
    return track_of(frames_in(length_s));
}

Track track_hiss(double length_s, double level_db, uint64_t seed) {
    const Track track = track_silent(length_s);
    signal_add_white_noise(track.samples, track.count, pow(10.0, level_db / 20.0), &(Random){seed});
    return track;
}

Track track_part(Track track, double start_s, double end_s) {
    CHECK(frames_in(end_s) <= track.count);
    return (Track){frames_in(end_s) - frames_in(start_s), track.samples + frames_in(start_s)};
}

static void add_scaled(Track sum, size_t delay, Track part, float gain) {
    float* restrict target = sum.samples + delay;
    const float* restrict source = part.samples;
    const size_t count = sum.count - delay < part.count ? sum.count - delay : part.count;
    for (size_t i = 0; i < count; ++i) {
        target[i] += gain * source[i];
    }
}

void track_add(Track sum, Track part, double gain_db) {
    add_scaled(sum, 0, part, (float)pow(10.0, gain_db / 20.0));
}

Track track_mix(Track first, Track second, double second_gain_db) {
    const Track sum = track_of(first.count);
    track_add(sum, first, 0.0);
    track_add(sum, second, second_gain_db);
    return sum;
}

// Glottal pulses and breath through two formants, with a gliding pitch and a quick end.
static void say_syllable(Track syllable, double pitch_hz, Random* random) {
    const double glide = 0.4 * (random_uniform(random) - 0.5);
    const double formants_hz[] = {350.0 + 450.0 * random_uniform(random),
                                  1000.0 + 1500.0 * random_uniform(random)};
    const double radius = 0.93;
    const double feedback[] = {2.0 * radius * cos(2.0 * KALM_PI * formants_hz[0] / SCENE_RATE_HZ),
                               2.0 * radius * cos(2.0 * KALM_PI * formants_hz[1] / SCENE_RATE_HZ)};
    const double edge = (double)frames_in(0.015);
    double states[2][2] = {{0.0}};
    double phase = 0.0;
    for (size_t i = 0; i < syllable.count; ++i) {
        phase += pitch_hz * (1.0 + glide * (double)i / (double)syllable.count) / SCENE_RATE_HZ;
        double value = floor(phase) + 0.05 * (random_uniform(random) - 0.5);
        phase -= floor(phase);
        for (size_t n = 0; n < 2; ++n) {
            value += feedback[n] * states[n][0] - radius * radius * states[n][1];
            states[n][1] = states[n][0];
            states[n][0] = value;
        }
        const double envelope = fmin(fmin((double)i, (double)(syllable.count - i)) / edge, 1.0);
        syllable.samples[i] = (float)(envelope * value);
    }
    const double level_db = -28.0 + 6.0 * random_uniform(random);
    const double gain =
        pow(10.0, (level_db - signal_rms_db(syllable.samples, syllable.count)) / 20.0);
    for (size_t i = 0; i < syllable.count; ++i) {
        syllable.samples[i] *= (float)gain;
    }
}

void track_speak(Track track, double pitch_hz, double syllable_s, Random* random) {
    for (size_t start = 0; start + frames_in(0.1) < track.count;) {
        const size_t wanted = frames_in(syllable_s * (0.6 + 0.8 * random_uniform(random)));
        const size_t count = wanted < track.count - start ? wanted : track.count - start;
        say_syllable((Track){count, track.samples + start},
                     pitch_hz * (0.85 + 0.3 * random_uniform(random)), random);
        start += count + frames_in(0.04 + 0.12 * random_uniform(random));
    }
}

Track track_in_room(Track track, Acoustics room) {
    const Track heard = track_of(track.count);
    Random random = {room.seed};
    const double span_s = 0.7 * room.ring_s;
    const double decay = log(1000.0) / room.ring_s;
    const double direct_share = 1.0 / (1.0 + pow(10.0, -room.direct_db / 10.0));
    const double first = sqrt((1.0 - direct_share) * 2.0 * decay * span_s / REFLECTION_COUNT);
    add_scaled(heard, frames_in(room.delay_s), track, (float)sqrt(direct_share));
    for (size_t i = 0; i < REFLECTION_COUNT; ++i) {
        const double time_s = span_s * ((double)i + random_uniform(&random)) / REFLECTION_COUNT;
        const double sign = random_below(&random, 2) == 0 ? 1.0 : -1.0;
        add_scaled(heard, frames_in(room.delay_s + 0.002 + time_s), track,
                   (float)(sign * first * exp(-decay * time_s)));
    }
    return heard;
}

double track_db(Track track, double start_s, double end_s) {
    const Track part = track_part(track, start_s, end_s);
    return signal_rms_db(part.samples, part.count);
}

double track_snr_db(Track reference, Track track, double start_s, double end_s) {
    const Track part = track_part(track, start_s, end_s);
    return signal_snr_db(track_part(reference, start_s, end_s).samples, part.samples, part.count);
}

bool track_equals(Track first, Track second) {
    bool equal = first.count == second.count;
    for (size_t i = 0; equal && i < first.count; ++i) {
        equal = first.samples[i] == second.samples[i];
    }
    return equal;
}

Kalm* scene_denoiser(unsigned channel_count, KalmControl control, float value) {
    Kalm* kalm = NULL;
    CHECK(kalm_new(SCENE_RATE_HZ, channel_count, &kalm) == KALM_OK);
    kalm_set(kalm, KALM_ESTIMATOR, KALM_ESTIMATOR_STATISTICAL);
    kalm_set(kalm, KALM_REDUCTION_DB, 0.0F);
    kalm_set(kalm, control, value);
    return kalm;
}

void scene_play(Kalm* kalm, unsigned channel_count, const Track* inputs, Track* outputs) {
    const size_t count = inputs[0].count;
    const size_t latency = kalm_latency_frames(kalm);
    float* buffers[KALM_MAX_CHANNELS];
    for (unsigned channel = 0; channel < channel_count; ++channel) {
        buffers[channel] = track_of(count + latency).samples;
        memcpy(buffers[channel], inputs[channel].samples, count * sizeof(float));
        outputs[channel] = (Track){count, buffers[channel] + latency};
    }
    kalm_process(kalm, (const float* const*)buffers, buffers, count + latency);
}
