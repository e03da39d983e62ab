// The states in which Statistical trusts a frame's excess to be the voice.
#include "estimators/statistical/word_edges.h"
#include "fixtures.h"

enum {
    BIN_COUNT = 257,
    SECOND_FRAMES = 125,
};

typedef struct {
    Analyser analyser;
    WordEdges edges;
    Random random;
} Scene;

// Noise at `noise` times its first power, and a sound in 20 bins with `sound` times that in all.
// Returns the last frame's sureness.
static double play(Scene* scene, double noise, double sound, size_t frame_count) {
    Analyser* analyser = &scene->analyser;
    double sureness = 0.0;
    for (size_t frame = 0; frame < frame_count; ++frame) {
        draw_noise_power(analyser->power, BIN_COUNT, 1e-9 * noise, &scene->random);
        float power = 0.0F;
        for (size_t k = 0; k < BIN_COUNT; ++k) {
            analyser->power[k] += k >= 40 && k < 60 ? (float)(1e-9 * sound * BIN_COUNT / 20) : 0.0F;
            power += analyser->power[k];
        }
        analyser_track(analyser, 1.0F);
        analyser_describe(analyser);
        sureness = word_edges_update(&scene->edges, analyser, power);
    }
    return sureness;
}

static void test_states(Scene* scene) {
    play(scene, 1.0, 0.0, 30);
    CHECK(play(scene, 1.0, 3.0, 3) == 0.0 && scene->edges.state == WORD_EDGES_UNSURE);
    CHECK(play(scene, 1.0, 0.0, 3 * (size_t)SECOND_FRAMES) == 0.0);
    CHECK(scene->edges.state == WORD_EDGES_PAUSE);
    CHECK(play(scene, 1.0, 3.0, 1) == 1.0 && scene->edges.state == WORD_EDGES_WORD);

    // A last "t" after its closure is softer than what could start a word.
    play(scene, 1.0, 0.0, 30);
    CHECK_RANGE(play(scene, 1.0, 0.5, 1), 0.5, 1.0);
    play(scene, 1.0, 0.0, SECOND_FRAMES);
    CHECK(scene->edges.state == WORD_EDGES_PAUSE);

    size_t frame = 0;
    for (; frame < 3 * (size_t)SECOND_FRAMES && scene->edges.state != WORD_EDGES_UNSURE; ++frame) {
        play(scene, 100.0, 0.0, 1);
    }
    CHECK(scene->edges.state == WORD_EDGES_UNSURE);
}

int main(void) {
    Scene scene = {.random = {1}};
    CHECK(analyser_init(&scene.analyser, BIN_COUNT, &(KalmOptions){.level = kernel_level_best()}));
    analyser_reset(&scene.analyser);
    analyser_set_tracking_time(&scene.analyser, 0.2F);
    test_states(&scene);
    analyser_release(&scene.analyser);
    return 0;
}
