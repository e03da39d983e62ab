// The bleed remover on its own: four talkers in turn, and a fifth microphone that is dead.
#include "scene.h"

#include <math.h>
#include <string.h>

enum {
    TALKER_COUNT = 4,
    MICROPHONE_COUNT = TALKER_COUNT + 1,
};

static const double sentence_s = 2.2;
static const double turn_s = 2.6;
static const double length_s = 0.4 + 2 * TALKER_COUNT * 2.6;

static double start_of(size_t round, size_t talker) {
    return 0.4 + turn_s * (double)(round * TALKER_COUNT + talker);
}

static void test_errors(void) {
    KalmBleed* bleed = NULL;
    CHECK(kalm_bleed_new(NAN, 3, &bleed) == KALM_ERROR_RATE && bleed == NULL);
    CHECK(kalm_bleed_new(48000.0, 1, &bleed) == KALM_ERROR_MICROPHONES && bleed == NULL);
    CHECK(kalm_bleed_new(48000.0, 9, &bleed) == KALM_ERROR_MICROPHONES && bleed == NULL);
    CHECK(strstr(kalm_status_message(KALM_ERROR_MICROPHONES), "microphones") != NULL);
    kalm_bleed_free(bleed);
}

static void record(Track* microphones) {
    Random random = {7};
    for (size_t i = 0; i < TALKER_COUNT; ++i) {
        microphones[i] = track_hiss(length_s, -80.0, i + 1);
    }
    microphones[TALKER_COUNT] = track_silent(length_s);
    for (size_t turn = 0; turn < 2 * (size_t)TALKER_COUNT; ++turn) {
        const size_t talker = turn % TALKER_COUNT;
        const double start_s = start_of(turn / TALKER_COUNT, talker);
        const Track voice = track_silent(turn_s);
        track_speak(track_part(voice, 0.0, sentence_s), 110.0 + 30.0 * (double)talker, 0.2,
                    &random);
        for (size_t i = 0; i < TALKER_COUNT; ++i) {
            const Acoustics room = {0.4, 0.0, 0.004, 1 + talker * TALKER_COUNT + i};
            const double bleed_db = -12.0 - 4.0 * (double)((i + talker) % 3);
            track_add(track_part(microphones[i], start_s, start_s + turn_s),
                      i == talker ? voice : track_in_room(voice, room),
                      i == talker ? 0.0 : bleed_db);
        }
    }
}

// In place, with the delay left in.
static void play(KalmBleed* bleed, const Track* inputs, size_t block_frames, Track* outputs) {
    kalm_bleed_reset(bleed);
    for (size_t i = 0; i < MICROPHONE_COUNT; ++i) {
        outputs[i] = track_mix(track_silent(length_s), inputs[i], 0.0);
    }
    for (size_t done = 0; done < inputs[0].count; done += block_frames) {
        float* buffers[MICROPHONE_COUNT];
        for (size_t i = 0; i < MICROPHONE_COUNT; ++i) {
            buffers[i] = outputs[i].samples + done;
        }
        const size_t left = inputs[0].count - done;
        kalm_bleed_process(bleed, (const float* const*)buffers, buffers,
                           left < block_frames ? left : block_frames);
    }
}

int main(void) {
    test_errors();
    Track inputs[MICROPHONE_COUNT];
    Track outputs[MICROPHONE_COUNT];
    Track again[MICROPHONE_COUNT];
    record(inputs);
    KalmBleed* bleed = NULL;
    CHECK(kalm_bleed_new(SCENE_RATE_HZ, MICROPHONE_COUNT, &bleed) == KALM_OK);
    play(bleed, inputs, 4096, outputs);
    play(bleed, inputs, 37, again);
    const double latency_s = (double)kalm_bleed_latency_frames(bleed) / SCENE_RATE_HZ;
    kalm_bleed_free(bleed);

    CHECK(track_equals(outputs[TALKER_COUNT], inputs[TALKER_COUNT]));
    for (size_t i = 0; i < TALKER_COUNT; ++i) {
        CHECK(track_equals(outputs[i], again[i]));
        const Track output = track_part(outputs[i], latency_s, length_s);
        for (size_t talker = 0; talker < TALKER_COUNT; ++talker) {
            const double start_s = start_of(1, talker);
            const double end_s = start_s + sentence_s;
            const double gain_db =
                track_db(output, start_s, end_s) - track_db(inputs[i], start_s, end_s);
            if (i == talker) {
                CHECK_RANGE(track_snr_db(inputs[i], output, start_s, end_s), 25.0, INFINITY);
            } else {
                CHECK_RANGE(gain_db, -INFINITY, -25.0);
            }
        }
    }
    return 0;
}
