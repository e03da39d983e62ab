// The promises of kalm.h, with bleed and dereverb at work.
#include "scene.h"

#include <math.h>

static const double length_s = 5.0;

typedef struct {
    KalmControl control;
    float value;
} Setting;

static const Setting delays[] = {{KALM_LOW_LATENCY, 0.0F},
                                 {KALM_LOW_LATENCY, 1.0F},
                                 {KALM_ESTIMATOR, KALM_ESTIMATOR_LOOK_AHEAD}};

// One talker in a room, heard by both microphones.
static void record(Track microphones[2]) {
    const Track voice = track_silent(length_s);
    track_speak(track_part(voice, 0.3, length_s), 130.0, 0.2, &(Random){1});
    for (size_t i = 0; i < 2; ++i) {
        microphones[i] =
            track_mix(track_hiss(length_s, -70.0, i + 1),
                      track_in_room(voice, (Acoustics){0.5, 0.0, 0.003 * (double)i, i + 1}),
                      -20.0 * (double)i);
    }
}

static Kalm* at_work(Setting setting) {
    Kalm* kalm = scene_denoiser(2, KALM_BLEED, 1.0F);
    kalm_set(kalm, KALM_DEREVERB_PERCENT, 100.0F);
    kalm_set(kalm, setting.control, setting.value);
    return kalm;
}

static void play_part(Kalm* kalm, const Track* inputs, const Track* outputs, size_t start,
                      size_t count) {
    kalm_process(kalm, (const float*[]){inputs[0].samples + start, inputs[1].samples + start},
                 (float*[]){outputs[0].samples + start, outputs[1].samples + start}, count);
}

static void test_listen_bypass_and_blocks(const Track* inputs, Setting delay) {
    Kalm* kalm = at_work(delay);
    kalm_set(kalm, KALM_REDUCTION_DB, 10.0F);
    Track cleaned[2];
    scene_play(kalm, 2, inputs, cleaned);
    CHECK_RANGE(track_db(inputs[1], 3.0, 5.0) - track_db(cleaned[1], 3.0, 5.0), 15.0, INFINITY);

    kalm_reset(kalm);
    const Track in_blocks[2] = {track_silent(length_s), track_silent(length_s)};
    Random random = {3};
    for (size_t done = 0, count = 0; done < inputs[0].count; done += count) {
        count = random_below(&random, 100) % (inputs[0].count - done + 1);
        play_part(kalm, inputs, in_blocks, done, count);
    }
    const double latency_s = (double)kalm_latency_frames(kalm) / SCENE_RATE_HZ;

    Track removed[2];
    Track bypassed[2];
    kalm_reset(kalm);
    kalm_set(kalm, KALM_LISTEN, 1.0F);
    scene_play(kalm, 2, inputs, removed);
    kalm_reset(kalm);
    kalm_set(kalm, KALM_ENABLED, 0.0F);
    scene_play(kalm, 2, inputs, bypassed);
    CHECK(kalm_meter(kalm, KALM_METER_REDUCTION_DB) == 0.0F);
    for (size_t i = 0; i < 2; ++i) {
        CHECK(track_equals(track_part(in_blocks[i], latency_s, length_s),
                           track_part(cleaned[i], 0.0, length_s - latency_s)));
        CHECK_RANGE(track_snr_db(inputs[i], track_mix(cleaned[i], removed[i], 0.0), 0.0, length_s),
                    100.0, INFINITY);
        CHECK(track_equals(bypassed[i], inputs[i]));
    }
    kalm_free(kalm);
}

// The display's input is what came in, before the predictor.
static void test_spectrum(const Track* inputs) {
    const Track outputs[2] = {track_silent(4.0), track_silent(4.0)};
    KalmSpectrum spectra[2];
    for (size_t i = 0; i < 2; ++i) {
        Kalm* kalm = scene_denoiser(2, KALM_DEREVERB_PERCENT, 100.0F * (float)i);
        play_part(kalm, (Track[]){inputs[0], inputs[0]}, outputs, 0, outputs[0].count);
        kalm_spectrum(kalm, &spectra[i]);
        kalm_free(kalm);
    }
    float deepest_db = 0.0F;
    for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; ++band) {
        CHECK_NEAR(spectra[1].input_db[band], spectra[0].input_db[band], 0.5);
        deepest_db = fmaxf(deepest_db, spectra[1].input_db[band] - spectra[1].output_db[band]);
    }
    CHECK_RANGE(deepest_db, 2.0, INFINITY);
}

static void test_off_again(const Track* inputs, Setting delay) {
    Kalm* kalm = at_work(delay);
    Track outputs[2];
    scene_play(kalm, 2, inputs, outputs);
    kalm_set(kalm, KALM_BLEED, 0.0F);
    kalm_set(kalm, KALM_DEREVERB_PERCENT, 0.0F);
    const Track parts[2] = {track_part(inputs[0], 1.0, 2.0), track_part(inputs[1], 1.0, 2.0)};
    scene_play(kalm, 2, parts, outputs);
    for (size_t i = 0; i < 2; ++i) {
        CHECK(track_equals(track_part(outputs[i], 0.2, 1.0), track_part(parts[i], 0.2, 1.0)));
    }
    kalm_free(kalm);
}

static double sharpest_bend(Track track) {
    double sharpest = 0.0;
    for (size_t i = 2; i < track.count; ++i) {
        const float* at = track.samples + i;
        const double bend = fabs((double)at[0] - 2.0 * at[-1] + at[-2]);
        sharpest = bend <= sharpest ? sharpest : bend;
    }
    return sharpest;
}

// A low note bends little from sample to sample, so a click stands out.
static void test_no_click(const Track* inputs, Setting delay, Setting change) {
    Kalm* kalm = at_work(delay);
    Track outputs[2];
    scene_play(kalm, 2, inputs, outputs);
    const Track note = track_silent(1.0);
    for (size_t i = 0; i < note.count; ++i) {
        note.samples[i] = (float)(0.1 * sin(0.1 * (double)i) * fmin((double)i / 400.0, 1.0));
    }
    const Track notes[2] = {note, track_mix(track_silent(1.0), note, -20.0)};
    play_part(kalm, notes, outputs, 0, frames_in(0.5));
    kalm_set(kalm, change.control, change.value);
    play_part(kalm, notes, outputs, frames_in(0.5), frames_in(0.5));
    for (size_t i = 0; i < 2; ++i) {
        CHECK_RANGE(sharpest_bend(track_part(outputs[i], 0.45, 1.0)), 0.0,
                    3.0 * sharpest_bend(notes[i]));
    }
    kalm_free(kalm);
}

static void test_recovers_from_silence_and_overload(const Track* inputs, Setting delay) {
    static const double gains_db[][2] = {{0, 0},      {130, 130}, {-900, -900}, {-150, -150},
                                         {130, -900}, {0, 0},     {0, 0}};
    Kalm* kalm = at_work(delay);
    Track outputs[2];
    for (size_t round = 0; round < sizeof gains_db / sizeof *gains_db; ++round) {
        const Track scaled[2] = {track_mix(track_silent(length_s), inputs[0], gains_db[round][0]),
                                 track_mix(track_silent(length_s), inputs[1], gains_db[round][1])};
        scaled[0].samples[1000] = NAN;
        scene_play(kalm, 2, scaled, outputs);
        for (size_t i = 0; i < 2 * outputs[0].count; ++i) {
            CHECK(fabsf(outputs[i % 2].samples[i / 2]) < 1e7F);
        }
    }
    CHECK_RANGE(track_db(inputs[0], 3.0, 5.0) - track_db(outputs[0], 3.0, 5.0), 0.0, 8.0);
    CHECK_RANGE(track_db(inputs[1], 3.0, 5.0) - track_db(outputs[1], 3.0, 5.0), 15.0, INFINITY);
    kalm_free(kalm);
}

// The samples are played at any rate, which only changes the pitch.
static void play_at(KernelLevel level, double rate_hz, const Track* inputs, Track* outputs) {
    Kalm* kalm = NULL;
    CHECK(kalm_new_with_options(rate_hz, 2, &(KalmOptions){.level = level}, &kalm) == KALM_OK);
    kalm_set(kalm, KALM_ESTIMATOR, KALM_ESTIMATOR_STATISTICAL);
    kalm_set(kalm, KALM_REDUCTION_DB, 0.0F);
    kalm_set(kalm, KALM_BLEED, 1.0F);
    kalm_set(kalm, KALM_DEREVERB_PERCENT, 100.0F);
    scene_play(kalm, 2, inputs, outputs);
    kalm_free(kalm);
}

static void test_kernel_levels(const Track* inputs, double rate_hz) {
    Track plain[2];
    play_at(KERNEL_LEVEL_C, rate_hz, inputs, plain);
    for (KernelLevel level = KERNEL_LEVEL_C + 1; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            Track outputs[2];
            play_at(level, rate_hz, inputs, outputs);
            CHECK_RANGE(track_snr_db(plain[0], outputs[0], 0.0, length_s), 50.0, INFINITY);
            CHECK_RANGE(track_snr_db(plain[1], outputs[1], 0.0, length_s), 50.0, INFINITY);
        }
    }
}

int main(void) {
    Track inputs[2];
    record(inputs);
    for (size_t i = 0; i < sizeof delays / sizeof *delays; ++i) {
        test_listen_bypass_and_blocks(inputs, delays[i]);
        test_off_again(inputs, delays[i]);
        test_no_click(inputs, delays[0], delays[i]);
    }
    test_no_click(inputs, delays[1], delays[0]);
    test_no_click(inputs, delays[1], (Setting){KALM_BLEED, 0.0F});
    test_no_click(inputs, delays[0], (Setting){KALM_BLEED, 0.0F});
    test_no_click(inputs, delays[0], (Setting){KALM_DEREVERB_PERCENT, 0.0F});
    test_no_click(inputs, delays[0], (Setting){KALM_ENABLED, 0.0F});
    test_spectrum(inputs);
    test_recovers_from_silence_and_overload(inputs, delays[0]);
    test_recovers_from_silence_and_overload(inputs, delays[1]);
    test_kernel_levels(inputs, 8000.0);
    test_kernel_levels(inputs, 22050.0);
    test_kernel_levels(inputs, 96000.0);
    return 0;
}
