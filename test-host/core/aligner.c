#include "core/aligner.h"

#include <stdlib.h>
#include <string.h>

static size_t whole_blocks(const Rack* rack, size_t frame_count) {
    return (frame_count + rack->block_frames - 1) / rack->block_frames * rack->block_frames;
}

void aligner_init(Aligner* aligner, Rack* rack, size_t least_step_frames, FrameSource source,
                  void* context) {
    const size_t step = whole_blocks(rack, least_step_frames);
    *aligner = (Aligner){.rack = rack,
                         .source = source,
                         .context = context,
                         .step_frames = step,
                         .dry = allocate(step * rack->channel_count, sizeof(double)),
                         .wet = allocate(step * rack->channel_count, sizeof(double))};
}

void aligner_release(Aligner* aligner) {
    free(aligner->dry);
    free(aligner->wet);
}

// Runs a step, with silence after the end of the input. Returns how many frames came out.
static size_t run_step(Aligner* aligner) {
    Rack* rack = aligner->rack;
    const size_t frame_bytes = rack->channel_count * sizeof(double);
    double* fresh = aligner->dry + aligner->waiting_frames * rack->channel_count;
    size_t count = aligner->step_frames;
    const size_t read = aligner->has_ended ? 0 : aligner->source(aligner->context, fresh, count);
    memset(fresh + read * rack->channel_count, 0, (count - read) * frame_bytes);
    aligner->has_ended = read < count;
    aligner->waiting_frames += read;
    count = smaller(count, whole_blocks(rack, aligner->waiting_frames + aligner->frames_to_drop));
    rack_run(rack, fresh, aligner->wet, count);
    if (!aligner->has_started) {
        // Only a plugin that has run is bound to have reported its latency.
        aligner->has_started = true;
        aligner->latency_frames = effect_latency_frames(rack->effects[0]);
        aligner->frames_to_drop = aligner->latency_frames;
        aligner->dry =
            reallocate(aligner->dry, aligner->latency_frames + aligner->step_frames, frame_bytes);
    }
    return count;
}

Stretch aligner_next(Aligner* aligner) {
    const size_t channels = aligner->rack->channel_count;
    aligner->waiting_frames -= aligner->given_frames;
    memmove(aligner->dry, aligner->dry + aligner->given_frames * channels,
            aligner->waiting_frames * channels * sizeof(double));
    aligner->given_frames = 0;
    double* wet = aligner->wet;
    while (aligner->given_frames == 0 && !(aligner->has_ended && aligner->waiting_frames == 0)) {
        const size_t count = run_step(aligner);
        const size_t dropped = smaller(aligner->frames_to_drop, count);
        aligner->frames_to_drop -= dropped;
        aligner->given_frames = smaller(count - dropped, aligner->waiting_frames);
        wet = aligner->wet + dropped * channels;
    }
    // LV2 carries floats. A sample that came back untouched regains the bits that did not fit.
    for (size_t i = 0; i < aligner->given_frames * channels; ++i) {
        wet[i] = wet[i] == (float)aligner->dry[i] ? aligner->dry[i] : wet[i];
    }
    return (Stretch){aligner->dry, wet, aligner->given_frames};
}
