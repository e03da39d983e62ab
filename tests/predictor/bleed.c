// Two talkers, each heard in the other's microphone, with no noise reduction to help.
#include "scene.h"

#include <math.h>
#include <string.h>

typedef enum {
    FIRST,
    LATER,
    BOTH,
    MOVED,
    RECOVERED,
} TurnKind;

static const struct {
    TurnKind kind;
    size_t talker;
    double start_s;
    double end_s;
} turns[] = {
    {FIRST, 0, 0.4, 2.9},   {FIRST, 1, 3.3, 5.8},       {LATER, 0, 6.2, 8.2},
    {LATER, 1, 8.6, 10.6},  {BOTH, 0, 11.0, 13.0},      {BOTH, 1, 11.0, 13.0},
    {MOVED, 0, 13.5, 16.5}, {RECOVERED, 0, 16.5, 18.0},
};
#define TURN_COUNT (sizeof turns / sizeof *turns)
static const double move_s = 13.5;
static const double length_s = 18.1;

typedef struct {
    Track voices[2];
    Track microphones[2];
} Talk;

static Talk talk(double bleed_db, uint64_t seed) {
    Talk made = {{track_silent(length_s), track_silent(length_s)},
                 {track_hiss(length_s, -80.0, seed), track_hiss(length_s, -80.0, seed + 50)}};
    Random random = {seed};
    for (size_t i = 0; i < TURN_COUNT; ++i) {
        const size_t talker = turns[i].talker;
        track_speak(track_part(made.voices[talker], turns[i].start_s, turns[i].end_s),
                    talker == 0 ? 120.0 : 200.0, 0.2, &random);
    }
    const double edges_s[] = {0.0, move_s, length_s};
    for (size_t i = 0; i < 4; ++i) {
        const size_t talker = i % 2;
        const Acoustics room = {0.3 + 0.3 * random_uniform(&random),
                                3.0 - 9.0 * random_uniform(&random), 0.003, seed + i};
        const Track voice = track_part(made.voices[talker], edges_s[i / 2], edges_s[i / 2 + 1]);
        track_add(track_part(made.microphones[talker], edges_s[i / 2], edges_s[i / 2 + 1]), voice,
                  0.0);
        track_add(track_part(made.microphones[1 - talker], edges_s[i / 2], edges_s[i / 2 + 1]),
                  track_in_room(voice, room), bleed_db);
    }
    return made;
}

static void clean(const Track microphones[2], KalmControl control, float value, Track outputs[2]) {
    Kalm* kalm = scene_denoiser(2, KALM_BLEED, 1.0F);
    kalm_set(kalm, control, value);
    scene_play(kalm, 2, microphones, outputs);
    kalm_free(kalm);
}

// The least that each kind of turn must gain, in dB.
typedef struct {
    double later;
    double both;
    double recovered;
} Goals;

static void check_talk(const Talk* given, KalmControl control, float value, Goals goals) {
    const Track* inputs = given->microphones;
    Track outputs[2];
    clean(inputs, control, value, outputs);
    for (size_t i = 0; i < TURN_COUNT; ++i) {
        const size_t own = turns[i].talker;
        const double start_s = turns[i].start_s;
        const double end_s = turns[i].end_s;
        if (turns[i].kind == BOTH) {
            const double gain_db = track_snr_db(given->voices[own], outputs[own], start_s, end_s) -
                                   track_snr_db(given->voices[own], inputs[own], start_s, end_s);
            CHECK_RANGE(gain_db, goals.both, INFINITY);
            continue;
        }
        const double fall_db =
            track_db(inputs[1 - own], start_s, end_s) - track_db(outputs[1 - own], start_s, end_s);
        const double least_db = turns[i].kind == LATER       ? goals.later
                                : turns[i].kind == RECOVERED ? goals.recovered
                                                             : -0.5;
        CHECK_RANGE(fall_db, least_db, INFINITY);
        CHECK_NEAR(track_db(outputs[own], start_s, end_s), track_db(inputs[own], start_s, end_s),
                   0.5);
    }
}

static Talk with_channel_changed(Talk given, size_t channel, double gain_db, double delay_s) {
    Track* const tracks[] = {&given.voices[channel], &given.microphones[channel]};
    for (size_t i = 0; i < 2; ++i) {
        const Track changed = track_silent(length_s);
        track_add(track_part(changed, delay_s, length_s), *tracks[i], gain_db);
        *tracks[i] = changed;
    }
    return given;
}

static void check_untouched(Track left, Track right) {
    Track outputs[2];
    clean((Track[]){left, right}, KALM_BLEED, 1.0F, outputs);
    CHECK(track_equals(outputs[0], left) && track_equals(outputs[1], right));
}

int main(void) {
    const Goals targets = {25.0, 8.0, 20.0};
    const Goals no_harm = {0.0, 0.0, 0.0};
    const Talk near = talk(-10.0, 1);
    const Talk usual = talk(-15.0, 2);
    const Talk far = talk(-20.0, 3);
    check_talk(&near, KALM_BLEED, 1.0F, targets);
    check_talk(&far, KALM_BLEED, 1.0F, targets);
    check_talk(&usual, KALM_ESTIMATOR, KALM_ESTIMATOR_LOOK_AHEAD, targets);
    check_talk(&usual, KALM_LOW_LATENCY, 1.0F, (Goals){12.0, 8.0, 12.0});
    for (size_t channel = 0; channel < 2; ++channel) {
        const Talk quieter = with_channel_changed(near, channel, -20.0, 0.0);
        const Talk later = with_channel_changed(usual, channel, 0.0, 0.02);
        check_talk(&quieter, KALM_BLEED, 1.0F, (Goals){0.0, 0.0, 20.0});
        check_talk(&later, KALM_BLEED, 1.0F, no_harm);
    }
    const Track one = track_part(usual.microphones[0], 0.0, 8.0);
    check_untouched(one, one);
    check_untouched(one, track_silent(8.0));
    check_untouched(one,
                    track_part(with_channel_changed(usual, 0, 0.0, 0.02).microphones[0], 0.0, 8.0));
    return 0;
}
