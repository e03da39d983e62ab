// Sparing music, with a made-up probability and a filter that would remove everything.
#include "suppressor/music.h"

#include "fixtures.h"

enum {
    BIN_COUNT = 129,
    NOTE_BIN = 40,
    NOISE_BIN = 80,
    SECOND = 125, // in frames
};

typedef struct {
    MusicKeeper keeper;
    float* power;
    float* removal;
    float* room_share;
    Random random;
    float note_removal;  // in the last frame
    float largest_step;  // of that
    float noise_removal; // the mean over the last call
} Bench;

static void play(Bench* bench, size_t frame_count, bool is_on, float probability) {
    bench->noise_removal = 0.0F;
    for (size_t i = 0; i < frame_count; ++i) {
        draw_noise_power(bench->power, BIN_COUNT, 1e-9, &bench->random);
        bench->power[NOTE_BIN] += 1e-6F;
        buffer_fill(bench->removal, BIN_COUNT, 1.0F);
        buffer_fill(bench->room_share, BIN_COUNT, 1.0F);
        music_keep(
            &bench->keeper, is_on,
            &(MusicFrame){bench->power, true, probability, bench->removal, bench->room_share});
        const float removal = bench->removal[NOTE_BIN];
        bench->largest_step = fmaxf(bench->largest_step, fabsf(removal - bench->note_removal));
        bench->note_removal = removal;
        bench->noise_removal += bench->removal[NOISE_BIN] / (float)frame_count;
    }
}

static void test_level(KernelLevel level) {
    Buffers buffers = {0};
    Bench bench = {.random = {1}, .note_removal = 1.0F};
    bench.power = take(&buffers, BIN_COUNT);
    bench.removal = take(&buffers, BIN_COUNT);
    bench.room_share = take(&buffers, BIN_COUNT);
    music_init(&bench.keeper, BIN_COUNT, level, &buffers);
    CHECK(!buffers.failed);
    music_reset(&bench.keeper);

    play(&bench, SECOND, false, 1.0F);
    CHECK(bench.largest_step == 0.0F && bench.noise_removal > 0.999F);
    // Doubt does not begin a piece...
    play(&bench, SECOND, true, 0.5F);
    CHECK(bench.largest_step == 0.0F);
    play(&bench, SECOND / 4, true, 0.9F);
    CHECK(bench.note_removal < 0.01F && bench.room_share[NOTE_BIN] == 0.0F);
    // ...nor end one. The note has been held from the start, and is still no noise.
    play(&bench, 20 * (size_t)SECOND, true, 0.5F);
    CHECK(bench.note_removal < 0.01F);
    CHECK_RANGE(bench.noise_removal, 0.85, 1.0);
    play(&bench, SECOND / 2, true, 0.0F);
    CHECK(bench.note_removal < 0.01F);
    play(&bench, 2 * (size_t)SECOND, true, 0.0F);
    CHECK(bench.note_removal == 1.0F);

    // A channel that splits off in mid-piece goes on keeping it.
    play(&bench, SECOND, true, 1.0F);
    const MusicKeeper first = bench.keeper;
    music_init(&bench.keeper, BIN_COUNT, level, &buffers);
    CHECK(!buffers.failed);
    music_take_over(&bench.keeper, &first);
    play(&bench, SECOND / 2, true, 0.0F);
    CHECK(bench.note_removal < 0.01F);
    CHECK_RANGE(bench.noise_removal, 0.8, 1.0);

    play(&bench, SECOND / 4, false, 1.0F);
    CHECK(bench.note_removal == 1.0F && bench.room_share[NOTE_BIN] == 1.0F);
    CHECK_RANGE(bench.largest_step, 0.0, 0.1);
    buffers_free(&buffers);
}

int main(void) {
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level)) {
            test_level(level);
        }
    }
    return 0;
}
