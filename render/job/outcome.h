// What became of a file. Plain data, so that it can cross processes.
#ifndef KALM_RENDER_OUTCOME_H
#define KALM_RENDER_OUTCOME_H

#include "job/options.h"
#include "job/scoring.h"
#include "job/tone_log.h"
#include "level/meter.h"

#include <offline/passages.h>

enum {
    MAX_LISTED_PASSAGES = 256,
};

typedef enum {
    STATUS_FAILED,
    STATUS_CLEANED,
    STATUS_SKIPPED,
    STATUS_COUNT,
} Status;

typedef struct {
    size_t number; // among the input's audio tracks, from 1
    int rate_hz;
    int channel_count;
    uint64_t frame_count;
    uint64_t clipped_samples;
    size_t latency_frames;
    bool was_primed;
    double level_change_db;
    double limited_db;
    ToneLog tones;
    size_t passage_count; // of music that was kept
    MusicPassage passages[MAX_LISTED_PASSAGES];
    double input_lufs; // these two with --loudness
    Loudness output_loudness;
} TrackOutcome;

typedef struct {
    Status status;
    Failure failure;
    Warnings warnings;
    TrackOutcome tracks[MAX_TRACKS]; // those that were cleaned
    size_t track_count;
    bool had_several_tracks;
    bool has_scores; // of the first
    Scores before;
    Scores after;
} Outcome;

// Told how much is done: a share from 0 to 1, or -1 when the length is unknown, and in seconds.
typedef struct {
    void (*report)(void* context, double share, double audio_s);
    void* context;
} Watcher;

#endif
