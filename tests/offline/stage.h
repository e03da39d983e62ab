// A made-up recording with an ideal denoiser, whose meters say what the script says.
#ifndef KALM_TEST_STAGE_H
#define KALM_TEST_STAGE_H

#include "check.h"
#include "offline/cleaner.h"

enum {
    STAGE_RATE_HZ = 8000,
    STAGE_LATENCY_FRAMES = 500,
};

// A level of 0 dB stands for none.
typedef struct {
    double length_s;
    double music_db;
    double voice_db;
    double noise_db;
    bool sings; // holds its notes; a speaker's level changes with each syllable
} Scene;

typedef struct {
    size_t frame_count;
    float* input;
    float* voice;
    bool* has_speech;
    bool* has_music;
    float* noise_dbfs;
    size_t meter_lag_frames; // of the music meter
    float doubt_percent;     // if not 0, what it reads where there is no music
    size_t read_frames;
    size_t run_frames;
    size_t longest_lead_frames; // of reading over the output
    OfflinePlayer player;
    OfflineCleaner* cleaner;
    float* output;
    OfflineSummary summary;
} Stage;

#define STAGE_END                                                                                  \
    { .length_s = 0 }

// The scenes end with one of no length.
Stage* stage_new(const Scene* scenes);
void stage_free(Stage* stage);

// Fills in the output and the summary.
void stage_clean(Stage* stage, bool keeps_music);

// The largest difference between the output and a signal, or silence for NULL.
double stage_difference(const Stage* stage, const float* signal, double start_s, double end_s);

#endif
