// Which music is kept, from when to when, with a prompt music meter and with a late one.
#include "stage.h"

#include <math.h>

#define TALK(time_s)                                                                               \
    { time_s, 0, -20, -60, false }
#define TALK_OVER(time_s, music_db)                                                                \
    { time_s, music_db, -20, -60, false }
#define MUSIC(time_s, music_db)                                                                    \
    { time_s, music_db, 0, -60, false }
#define SONG(time_s)                                                                               \
    { time_s, -24, -20, -60, true }
#define PAUSE(time_s)                                                                              \
    { time_s, 0, 0, -60, false }

typedef struct {
    const char* name;
    Scene scenes[8];
    MusicPassage passages[3];
} Case;

static const Case cases[] = {
    {"an opening", {MUSIC(10, -20), TALK(5)}, {{0, 10}}},
    {"a soft opening", {MUSIC(4, -35), TALK(5)}, {{0, 4}}},
    {"an opening after a pause", {PAUSE(3), MUSIC(4, -20), PAUSE(3), TALK(2)}, {{3, 7}}},
    {"a sting", {TALK(4), MUSIC(2.2, -20), TALK(4)}, {{4, 6.2}}},
    {"an ending", {TALK(4), PAUSE(1), MUSIC(3, -25)}, {{5, 8}}},
    {"a soft ending after talk in noise", {{5, 0, -20, -31, false}, MUSIC(4, -26)}, {{5, 9}}},
    {"a soft opening before talk in noise", {MUSIC(4, -26), {9, 0, -20, -31, false}}, {{0, 4}}},
    {"a café whose music swells", {TALK_OVER(5, -31), MUSIC(4, -26)}, {{0, 0}}},
    {"two pieces", {MUSIC(3, -20), TALK(12), MUSIC(3, -20)}, {{0, 3}, {15, 18}}},
    {"a chime", {TALK(3), PAUSE(1), MUSIC(1, -20), PAUSE(2), TALK(3)}, {{0, 0}}},
    {"a rest in a piece", {MUSIC(3, -20), PAUSE(0.8), MUSIC(3, -20), TALK(2)}, {{0, 6.8}}},
    {"a tune that is ducked",
     {MUSIC(4, -24), TALK_OVER(6, -38), MUSIC(4, -24)},
     {{0, 4}, {10, 14}}},
    {"a song with an introduction", {MUSIC(3, -24), SONG(9), MUSIC(1, -24)}, {{0, 13}}},
    {"a song that is sung throughout", {SONG(9.6), PAUSE(1), TALK(4)}, {{0, 9.6}}},
    {"words within loud music", {MUSIC(3, -16), TALK_OVER(4, -16), MUSIC(1, -16)}, {{0, 8}}},
    {"a singer with no band", {{6, 0, -20, -60, true}}, {{0, 0}}},
    {"a café",
     {MUSIC(4, -30), TALK_OVER(4, -30), MUSIC(12, -30), TALK_OVER(3, -30), MUSIC(3, -28)},
     {{0, 0}}},
    {"a café as loud as the voice", {MUSIC(3, -20), TALK_OVER(4, -21), MUSIC(3, -19)}, {{0, 0}}},
    {"a loud café", {TALK_OVER(4, -17), MUSIC(1.2, -17), TALK_OVER(4, -17)}, {{0, 0}}},
    {"loud noise", {{6, 0, 0, -20, false}, TALK(3)}, {{0, 0}}},
};

static void check_case(const Case* test, double lag_s, float reduction_db) {
    printf("%s, meter %.1f s late, reduction %.0f dB\n", test->name, lag_s, reduction_db);
    Stage* stage = stage_new(test->scenes);
    stage->meter_lag_frames = (size_t)(lag_s * STAGE_RATE_HZ);
    stage->player.reduction_db = reduction_db;
    stage_clean(stage, true);
    // Outside a passage, the output is the voice and what the reduction leaves of the rest.
    for (size_t i = 0; i < stage->frame_count; ++i) {
        stage->voice[i] += powf(10, -reduction_db / 20) * (stage->input[i] - stage->voice[i]);
    }
    const double tolerance = 1e-6;
    double clean_from_s = 0.0;
    size_t count = 0;
    for (; test->passages[count].end_s > 0; ++count) {
        CHECK(count < stage->summary.passage_count);
        const MusicPassage found = stage->summary.passages[count];
        CHECK_NEAR(found.start_s, test->passages[count].start_s, 0.15);
        CHECK_NEAR(found.end_s, test->passages[count].end_s, 0.15);
        CHECK(stage_difference(stage, stage->input, found.start_s, found.end_s) == 0.0);
        if (found.start_s > 0.1) {
            CHECK(stage_difference(stage, stage->voice, clean_from_s, found.start_s - 0.1) <
                  tolerance);
        }
        clean_from_s = found.end_s + 0.1;
    }
    CHECK(stage->summary.passage_count == count);
    const double end_s = (double)stage->frame_count / STAGE_RATE_HZ;
    CHECK(stage_difference(stage, stage->voice, clean_from_s, end_s) < tolerance);
    stage_free(stage);
}

// Without a voice, the output over the input is the share of the music that is kept.
static void test_the_edges_fade(void) {
    Stage* stage = stage_new((Scene[]){PAUSE(2), MUSIC(3, -20), PAUSE(2), STAGE_END});
    stage_clean(stage, true);
    CHECK(stage->summary.passage_count == 1);
    double before = 0.0;
    for (size_t i = 0; i < stage->frame_count; ++i) {
        const double share = stage->output[i] / stage->input[i];
        CHECK_NEAR(share, before, 0.002);
        before = share;
    }
    stage_free(stage);
}

static void test_nothing_is_removed_from_a_passage_for_one_who_listens(void) {
    Stage* stage = stage_new((Scene[]){SONG(6), TALK_OVER(6, -38), STAGE_END});
    stage->player.listens = true;
    stage_clean(stage, true);
    CHECK(stage_difference(stage, NULL, 0, 4.5) == 0.0);
    CHECK_RANGE(stage_difference(stage, NULL, 7.5, 12), 0.015, 0.03);
    stage_free(stage);
}

// As the real meter does, this one falls while someone sings.
static void test_singing_counts_only_beside_music_that_the_meter_hears(size_t deaf_s) {
    Stage* stage = stage_new((Scene[]){SONG(4), MUSIC(2, -24), SONG(6), STAGE_END});
    for (size_t i = 0; i < stage->frame_count; ++i) {
        stage->has_music[i] = i >= deaf_s * STAGE_RATE_HZ && i < 6 * (size_t)STAGE_RATE_HZ;
    }
    stage_clean(stage, true);
    CHECK(stage->summary.passage_count == (deaf_s < 6));
    CHECK(stage_difference(stage, deaf_s < 6 ? stage->input : stage->voice, 0, 11.8) < 1e-3);
    stage_free(stage);
}

static void test_doubt_carries_a_piece_on_but_starts_none(size_t sure_s, float doubt_percent) {
    Stage* stage = stage_new((Scene[]){MUSIC(6, -20), STAGE_END});
    stage->doubt_percent = doubt_percent;
    for (size_t i = 0; i < stage->frame_count; ++i) {
        stage->has_music[i] = i < sure_s * STAGE_RATE_HZ;
    }
    stage_clean(stage, true);
    CHECK(stage->summary.passage_count == (sure_s > 0));
    CHECK(stage_difference(stage, sure_s > 0 ? stage->input : stage->voice, 0, 5.8) < 1e-3);
    stage_free(stage);
}

static void test_music_is_removed_on_request(void) {
    Stage* stage = stage_new(cases[0].scenes);
    stage_clean(stage, false);
    CHECK(stage->summary.passage_count == 0);
    CHECK(stage_difference(stage, stage->voice, 0, 15) < 1e-3);
    stage_free(stage);
}

int main(void) {
    for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
        check_case(&cases[i], 0.0, 60.0F);
        check_case(&cases[i], 0.7, 60.0F);
        check_case(&cases[i], 0.0, 6.0F);
    }
    test_the_edges_fade();
    test_nothing_is_removed_from_a_passage_for_one_who_listens();
    test_singing_counts_only_beside_music_that_the_meter_hears(4);
    test_singing_counts_only_beside_music_that_the_meter_hears(6);
    test_doubt_carries_a_piece_on_but_starts_none(3, 40);
    test_doubt_carries_a_piece_on_but_starts_none(0, 75);
    test_music_is_removed_on_request();
    return 0;
}
