// Runs a track through the plugin from its start to its end. Where one pass has to tell the next
// what to do, the track is cleaned again, which takes less than an encoder and no room at all.
#ifndef KALM_RENDER_PASS_H
#define KALM_RENDER_PASS_H

#include "job/encoder.h"
#include "job/observers.h"
#include "job/speech_finder.h"
#include "level/limiter.h"

typedef struct {
    const Recipe* recipe;
    Reader* input;
    NoiseProfile learned;
    Rack rack;
    Observers observers; // of the first pass
    Watcher watcher;
    size_t pass_count; // so far
    size_t expected_pass_count;
    Outcome* outcome;
    TrackOutcome* result;
} Track;

// Each pointer may be NULL.
typedef struct {
    Limits limits;
    Meter* input_meter;
    SpeechFinder* finder;
    Meter* output_meter;
    Encoder* encoder; // a started one
    bool is_surely_last;
} Pass;

// Learns any noise profile and builds the rack, for the track that `input` is at, or without an
// input for any. The track must be released on failure too.
bool track_prepare(Track* track);

// Accepts a zeroed track.
void track_release(Track* track);

Signal signal_of(const Reader* reader);

// Fills in the track's result.
bool pass_run(Track* track, const Pass* pass);

#endif
