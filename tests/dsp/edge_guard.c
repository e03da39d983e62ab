// The guard against a network that takes every sound for noise, unless told otherwise.
#include "estimators/learned/edge_guard.h"
#include "fixtures.h"

enum {
    BIN_COUNT = 257,
    SOUND_BIN = 40,
    SOUND_WIDTH = 20,
    SECOND_FRAMES = 125,
    KNOCK_FRAMES = 5
};

typedef struct {
    Analyser analyser;
    EdgeGuard edges;
    float* removal;
    Random random;
} Scene;

typedef enum {
    PAUSE,
    REFUSED,
    ACCEPTED
} Sound;

// Returns the gain of the sound's bins in the last frame.
static double play(Scene* scene, Sound sound, size_t frame_count) {
    Analyser* analyser = &scene->analyser;
    for (size_t frame = 0; frame < frame_count; ++frame) {
        draw_noise_power(analyser->power, BIN_COUNT, 1e-9, &scene->random);
        buffer_fill(scene->removal, BIN_COUNT, sound == ACCEPTED ? 0.0F : 1.0F);
        for (size_t k = SOUND_BIN; sound != PAUSE && k < SOUND_BIN + SOUND_WIDTH; ++k) {
            analyser->power[k] += 1e-6F;
        }
        analyser_track(analyser, 1.0F);
        analyser_describe(analyser);
        KERNEL_CALL(analyser->options.level, edge_guard_keep, &scene->edges, analyser,
                    scene->removal);
    }
    return 1.0 - scene->removal[SOUND_BIN];
}

static void test_a_pause_stays_shut(Scene* scene) {
    for (size_t frame = 0; frame < SECOND_FRAMES; ++frame) {
        CHECK_RANGE(play(scene, PAUSE, 1), 0.0, 0.0);
    }
}

static void test_each_word_keeps_its_start(Scene* scene) {
    for (size_t word = 0; word < 3; ++word) {
        CHECK_RANGE(play(scene, REFUSED, KNOCK_FRAMES), 0.8, 1.0);
        play(scene, ACCEPTED, 25);
        play(scene, PAUSE, 2 * (size_t)SECOND_FRAMES);
    }
}

static void test_a_long_noise_is_shut_out(Scene* scene) {
    CHECK_RANGE(play(scene, REFUSED, 20), 0.0, 0.0);
}

static void test_one_knock_is_a_warning_for_a_while(Scene* scene) {
    play(scene, REFUSED, KNOCK_FRAMES);
    play(scene, PAUSE, 10 * (size_t)SECOND_FRAMES);
    CHECK_RANGE(play(scene, REFUSED, KNOCK_FRAMES), 0.0, 0.0);
    play(scene, PAUSE, 35 * (size_t)SECOND_FRAMES);
    CHECK_RANGE(play(scene, REFUSED, KNOCK_FRAMES), 0.8, 1.0);
}

static void in_steady_noise(void (*test)(Scene* scene)) {
    const KernelLevel levels[] = {KERNEL_LEVEL_C, kernel_level_best()};
    for (size_t i = 0; i < COUNT_OF(levels); ++i) {
        Buffers buffers = {0};
        Scene scene = {.removal = take(&buffers, BIN_COUNT), .random = {1}};
        CHECK(analyser_init(&scene.analyser, BIN_COUNT, &(KalmOptions){.level = levels[i]}));
        analyser_reset(&scene.analyser);
        analyser_set_tracking_time(&scene.analyser, 0.2F);
        play(&scene, PAUSE, 3 * (size_t)SECOND_FRAMES);
        test(&scene);
        analyser_release(&scene.analyser);
        buffers_free(&buffers);
    }
}

int main(void) {
    in_steady_noise(test_a_pause_stays_shut);
    in_steady_noise(test_each_word_keeps_its_start);
    in_steady_noise(test_a_long_noise_is_shut_out);
    in_steady_noise(test_one_knock_is_a_warning_for_a_while);
    return 0;
}
