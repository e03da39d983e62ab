// Takes one input through the plugin to its output, with all that the options ask for besides.
#ifndef KALM_RENDER_JOB_H
#define KALM_RENDER_JOB_H

#include "job/recipe.h"
#include "job/scoring.h"

typedef enum {
    STATUS_FAILED,
    STATUS_CLEANED,
    STATUS_SKIPPED,
    STATUS_COUNT,
} Status;

// Plain data, so that it can cross processes.
typedef struct {
    Status status;
    Failure failure;
    Warnings warnings;
    int rate_hz;
    int channel_count;
    uint64_t frame_count;
    uint64_t clipped_samples;
    size_t latency_frames;
    bool was_primed;
    double level_change_db;
    bool has_scores;
    Scores before;
    Scores after;
} Outcome;

// Told how much is done: a share from 0 to 1, or -1 when the length is unknown, and in seconds.
typedef struct {
    void (*tell)(void* context, double share, double audio_s);
    void* context;
} Watcher;

// Without an output, or with neither, it only saves the preset. Either every file that was asked
// for appears, or none.
void job_run(const Recipe* recipe, const char* input, const char* output, Watcher watcher,
             Outcome* outcome);

#endif
