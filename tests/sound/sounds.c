#include "sounds.h"

#include "signals.h"

#include <math.h>

static const double turn = 6.283185307179586;

static double resonance(double hz, double formant_hz) {
    const double width_hz = 60.0 + 0.05 * formant_hz;
    return formant_hz * formant_hz / hypot(formant_hz * formant_hz - hz * hz, width_hz * hz);
}

Clip sound_held_voice(Voice voice, double rate_hz, double length_s) {
    const Clip clip = clip_silence(rate_hz, length_s);
    const double edge_s = 0.04;
    for (unsigned harmonic = 1; harmonic * voice.pitch_hz < 4500.0; harmonic++) {
        double level = pow(harmonic, -voice.tilt);
        for (unsigned i = 0; i < 3; i++) {
            level *= resonance(harmonic * voice.pitch_hz, voice.formants_hz[i]);
        }
        Random random = {1};
        double phase = 0.0;
        double jitter = 0.0;
        for (size_t i = 0; i < clip.frame_count; i++) {
            const double time_s = (double)i / rate_hz;
            if (i % (size_t)(rate_hz / 100.0) == 0) {
                jitter = 0.8 * jitter + 0.003 * random_normal(&random);
            }
            const double bend = 1.0 + jitter + voice.vibrato_share * sin(turn * 5.5 * time_s);
            const double fade = fmin(1.0, fmin(time_s, length_s - time_s) / edge_s);
            phase += turn * voice.pitch_hz * bend / rate_hz;
            clip.channels[0][i] += (float)(fade * level * sin(harmonic * phase));
        }
    }
    return clip_at_level(clip, -26.0);
}

static Clip low_passed(Clip clip, double corner_hz) {
    const Clip result = clip_like(clip);
    const double step = 1.0 - exp(-turn * corner_hz / clip.rate_hz);
    double state = 0.0;
    for (size_t i = 0; i < clip.frame_count; i++) {
        state += step * (clip.channels[0][i] - state);
        result.channels[0][i] = (float)state;
    }
    return result;
}

Clip sound_laugh(double pitch_hz, double rate_hz, double length_s) {
    const double burst_s = 0.2;
    const size_t count = (size_t)lround(length_s / burst_s);
    Clip laugh = clip_silence(rate_hz, 0.0);
    for (size_t n = 0; n < count; n++) {
        const double hz = pitch_hz * (1.0 - (double)n / (3.0 * (double)count));
        const Voice voice = {hz, 0.05, {800.0, 1300.0, 2700.0}, 1.0};
        const Clip breath = low_passed(clip_white_noise(rate_hz, burst_s, -32.0, n + 1), 2000.0);
        const Clip burst = clip_mix(sound_held_voice(voice, rate_hz, burst_s), breath);
        for (size_t i = 0; i < burst.frame_count; i++) {
            const double share = (double)i / (double)burst.frame_count;
            burst.channels[0][i] *= (float)(share < 0.6 ? sin(0.5 * turn * share / 0.6) : 0.0);
        }
        laugh = clip_join(laugh, burst);
    }
    return clip_at_level(laugh, -26.0);
}

// Equal power in each of several independent layers, two octaves apart.
Clip sound_pink_noise(double rate_hz, double length_s, double level_db, uint64_t seed) {
    Clip sum = clip_silence(rate_hz, length_s);
    for (unsigned corner_hz = 25; corner_hz < rate_hz; corner_hz *= 4) {
        const Clip white = clip_white_noise(rate_hz, length_s, 0.0, seed + corner_hz);
        sum = clip_mix(sum, clip_at_level(low_passed(white, corner_hz), 0.0));
    }
    return clip_at_level(sum, level_db);
}

Clip sound_deep_rumble(double rate_hz, double length_s, double level_db, uint64_t seed) {
    const Clip white = clip_white_noise(rate_hz, length_s, 0.0, seed);
    return clip_at_level(low_passed(low_passed(white, 60.0), 120.0), level_db);
}

Clip sound_without_offset(Clip clip) {
    return clip_mix(clip, clip_scaled(low_passed(clip, 20.0), -1.0));
}

Clip sound_tone(double rate_hz, double length_s, double hz, unsigned harmonic_count,
                double level_db) {
    const Clip clip = clip_silence(rate_hz, length_s);
    for (unsigned n = 1; n <= harmonic_count; n++) {
        for (size_t i = 0; i < clip.frame_count; i++) {
            clip.channels[0][i] +=
                (float)(sin(turn * n * hz * (double)i / rate_hz + n * n) / sqrt(n));
        }
    }
    return clip_at_level(clip, level_db);
}

Clip sound_knock(double rate_hz, double length_s, double peak, uint64_t seed) {
    const Clip knock = low_passed(clip_white_noise(rate_hz, length_s, 0.0, seed), 1500.0);
    Random random = {seed};
    for (size_t i = 0; i < knock.frame_count; i++) {
        knock.channels[0][i] *= (float)(4.0 * exp(-fmin((double)i / rate_hz / 0.006, 40.0)));
    }
    for (unsigned mode = 1; mode <= 6; mode++) {
        const double hz = 95.0 * pow(mode, 1.3) * (0.85 + 0.3 * random_uniform(&random));
        for (size_t i = 0; i < knock.frame_count; i++) {
            const double time_s = (double)i / rate_hz;
            const double decay = exp(-fmin(time_s * sqrt(mode) / 0.035, 40.0));
            knock.channels[0][i] += (float)(decay * sin(turn * hz * time_s));
        }
    }
    return clip_scaled(knock, peak / clip_peak(knock));
}
