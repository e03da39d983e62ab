#include "stage.h"

#include "signals.h"

#include <math.h>

static double amplitude(double level_db) {
    return level_db < 0.0 ? pow(10.0, level_db / 20.0) : 0.0;
}

static size_t frames_in(double time_s) {
    return (size_t)lround(time_s * STAGE_RATE_HZ);
}

static size_t read_frames(void* source, double* frames, size_t frame_count) {
    Stage* stage = source;
    size_t count = 0;
    while (count < frame_count && stage->read_frames < stage->frame_count) {
        frames[count++] = stage->input[stage->read_frames++];
    }
    return count;
}

static void run(void* denoisers, size_t index, const double* input, double* output,
                size_t frame_count) {
    (void)index;
    Stage* stage = denoisers;
    const double depth = 1.0 - pow(10.0, -stage->player.reduction_db / 20.0);
    for (size_t i = 0; i < frame_count; ++i, ++stage->run_frames) {
        const size_t now = stage->run_frames;
        CHECK(input[i] == (now < stage->frame_count ? stage->input[now] : 0.0F));
        const size_t at = now - STAGE_LATENCY_FRAMES;
        const double dry = at < stage->frame_count ? stage->input[at] : 0.0;
        const double removed = at < stage->frame_count ? depth * (dry - stage->voice[at]) : 0.0;
        if (output != NULL) {
            output[i] = stage->player.listens ? removed : dry - removed;
        }
    }
}

static float meter(void* denoisers, size_t index, KalmMeter which) {
    (void)index;
    const Stage* stage = denoisers;
    const size_t lag = which == KALM_METER_MUSIC_PERCENT ? stage->meter_lag_frames : 0;
    const size_t at = stage->run_frames - STAGE_LATENCY_FRAMES - 1 - lag;
    if (at >= stage->frame_count) {
        return which == KALM_METER_NOISE_DBFS ? -120.0F : 0.0F;
    }
    if (which == KALM_METER_NOISE_DBFS) {
        return stage->noise_dbfs[at];
    }
    if (which == KALM_METER_MUSIC_PERCENT && stage->doubt_percent > 0 && !stage->has_music[at]) {
        return stage->doubt_percent;
    }
    return (which == KALM_METER_MUSIC_PERCENT ? stage->has_music : stage->has_speech)[at] ? 90 : 5;
}

// A syllable or a note, then a short gap.
static double voice_envelope(const Scene* scene, size_t frame) {
    const double phase = fmod((double)frame / STAGE_RATE_HZ / (scene->sings ? 0.6 : 0.25), 1.0);
    if (phase > 0.8) {
        return 0.0;
    }
    return scene->sings ? 1.0 : 2.2 * exp(-3.0 * phase);
}

Stage* stage_new(const Scene* scenes) {
    size_t count = 0;
    for (const Scene* scene = scenes; scene->length_s > 0; ++scene) {
        count += frames_in(scene->length_s);
    }
    Stage* stage = malloc(sizeof *stage);
    CHECK(stage != NULL);
    *stage = (Stage){.frame_count = count,
                     .input = signal_new(count + 1),
                     .voice = signal_new(count + 1),
                     .noise_dbfs = signal_new(count + 1),
                     .output = signal_new(count + 1),
                     .has_speech = calloc(count + 1, sizeof(bool)),
                     .has_music = calloc(count + 1, sizeof(bool)),
                     .player = {STAGE_RATE_HZ, 1, read_frames, stage, 1, run, meter, stage,
                                STAGE_LATENCY_FRAMES, KALM_ESTIMATOR_LOOK_AHEAD, 60.0F, false}};
    CHECK(stage->has_speech != NULL && stage->has_music != NULL);
    Random random = {1};
    size_t at = 0;
    for (const Scene* scene = scenes; scene->length_s > 0; ++scene) {
        const double background = hypot(amplitude(scene->music_db), amplitude(scene->noise_db));
        const double loudness = amplitude(scene->voice_db);
        for (size_t i = 0; i < frames_in(scene->length_s); ++i, ++at) {
            const double voice = loudness > 0.0 ? loudness * voice_envelope(scene, i) : 0.0;
            stage->voice[at] = (float)(voice * 3.46 * (random_uniform(&random) - 0.5));
            stage->input[at] =
                stage->voice[at] + (float)(background * 3.46 * (random_uniform(&random) - 0.5));
            stage->has_speech[at] = voice > 0.0;
            stage->has_music[at] = scene->music_db < 0.0;
            stage->noise_dbfs[at] =
                (float)(scene->music_db < 0 ? scene->music_db : scene->noise_db);
        }
    }
    return stage;
}

void stage_free(Stage* stage) {
    offline_cleaner_free(stage->cleaner);
    free(stage->input);
    free(stage->voice);
    free(stage->noise_dbfs);
    free(stage->output);
    free(stage->has_speech);
    free(stage->has_music);
    free(stage);
}

void stage_clean(Stage* stage, bool keeps_music) {
    stage->cleaner = offline_cleaner_new(&stage->player, keeps_music);
    CHECK(stage->cleaner != NULL);
    size_t done = 0;
    OfflineStretch stretch;
    do {
        CHECK(offline_cleaner_next(stage->cleaner, &stretch));
        CHECK(done + stretch.frame_count <= stage->frame_count);
        if (stage->read_frames - done > stage->longest_lead_frames) {
            stage->longest_lead_frames = stage->read_frames - done;
        }
        for (size_t i = 0; i < stretch.frame_count; ++i, ++done) {
            CHECK(stretch.dry[i] == stage->input[done]);
            stage->output[done] = (float)stretch.wet[i];
        }
    } while (stretch.frame_count > 0);
    CHECK(done == stage->frame_count);
    stage->summary = offline_cleaner_summary(stage->cleaner);
}

double stage_difference(const Stage* stage, const float* signal, double start_s, double end_s) {
    CHECK(frames_in(end_s) <= stage->frame_count);
    double largest = 0.0;
    for (size_t i = frames_in(start_s); i < frames_in(end_s); ++i) {
        CHECK(isfinite(stage->output[i]));
        largest = fmax(largest, fabsf(stage->output[i] - (signal != NULL ? signal[i] : 0.0F)));
    }
    return largest;
}
