// Pulls audio through a rack and takes the latency out: what comes out lines up with what went
// in, and is as long.
#ifndef KALM_HOST_ALIGNER_H
#define KALM_HOST_ALIGNER_H

#include "core/rack.h"

// Fills in interleaved frames and returns their count, which is short at the end.
typedef size_t (*FrameSource)(void* context, double* samples, size_t frame_count);

// The same stretch of time before and after the effect.
typedef struct {
    const double* dry;
    const double* wet;
    size_t frame_count;
} Stretch;

typedef struct {
    Rack* rack;
    FrameSource source;
    void* context;
    size_t step_frames;
    double* dry; // the frames that the rack has yet to give back
    double* wet;
    size_t waiting_frames;
    size_t given_frames; // of those, how many the last stretch held
    size_t latency_frames;
    size_t frames_to_drop;
    bool has_started;
    bool has_ended;
} Aligner;

// A stretch is at most step_frames long, which is least_step_frames rounded up to whole blocks.
void aligner_init(Aligner* aligner, Rack* rack, size_t least_step_frames, FrameSource source,
                  void* context);

// Accepts a zeroed aligner.
void aligner_release(Aligner* aligner);

// The next stretch, valid until the next call. Empty at the end.
Stretch aligner_next(Aligner* aligner);

#endif
