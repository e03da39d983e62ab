// The cleaner lines its output up at any length, streams, and sums a recording up.
#include "stage.h"

static void test_any_length_comes_out_whole_and_lined_up(bool keeps_music) {
    static const size_t lengths[] = {0, 1, 159, 160, 161, 499, 500, 501, 660, 63999, 64000, 64500};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; ++i) {
        const double length_s = (double)lengths[i] / STAGE_RATE_HZ;
        Stage* stage = stage_new((Scene[]){{length_s, 0, -20, -40, false}, STAGE_END});
        stage_clean(stage, keeps_music);
        CHECK(stage_difference(stage, stage->voice, 0, length_s) < 1e-4);
        stage_free(stage);
    }
}

static void test_it_reads_a_bounded_time_ahead(bool keeps_music) {
    Stage* stage = stage_new((Scene[]){{30, -20, 0, -60, false}, STAGE_END});
    stage_clean(stage, keeps_music);
    CHECK_RANGE((double)stage->longest_lead_frames / STAGE_RATE_HZ, 0,
                (keeps_music ? PASSAGE_DELAY_S : 0) + 0.1);
    stage_free(stage);
}

static void test_the_summary_leaves_out_music_and_digital_silence(void) {
    Stage* stage = stage_new((Scene[]){{12, -24, -20, -47, true},
                                       {18, 0, 0, 0, false},
                                       {5, 0, -20, -47, false},
                                       {4, 0, 0, -47, false},
                                       {1, 0, 0, -10, false},
                                       STAGE_END});
    stage_clean(stage, true);
    CHECK_NEAR(stage->summary.noise_dbfs, -47, 0.05);
    CHECK_NEAR(stage->summary.speech_share, 5.0 / 40, 0.005);
    stage_free(stage);

    stage = stage_new((Scene[]){{1, 0, 0, 0, false}, STAGE_END});
    stage_clean(stage, true);
    CHECK(stage->summary.noise_dbfs == -120 && stage->summary.speech_share == 0);
    stage_free(stage);
}

int main(void) {
    for (int keeps_music = 0; keeps_music < 2; ++keeps_music) {
        test_any_length_comes_out_whole_and_lined_up(keeps_music);
        test_it_reads_a_bounded_time_ahead(keeps_music);
    }
    test_the_summary_leaves_out_music_and_digital_silence();
    return 0;
}
