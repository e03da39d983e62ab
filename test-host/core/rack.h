// As many instances of an effect as it takes to cover some channels, run side by side.
#ifndef KALM_HOST_RACK_H
#define KALM_HOST_RACK_H

#include "core/effect.h"

typedef struct {
    Effect** effects;
    size_t effect_count;
    size_t channels_per_effect;
    size_t channel_count;
    size_t block_frames;
} Rack;

// The rack must be released on failure too.
bool rack_init(Rack* rack, Host* host, const LilvPlugin* plugin, double rate_hz,
               size_t channel_count, size_t block_frames, Failure* failure);

// Accepts a zeroed rack.
void rack_release(Rack* rack);

// Sets a control input of every instance, if the plugin has it.
void rack_set(Rack* rack, const char* symbol, float value);

// Runs interleaved frames through, a block at a time. The output is late by the latency, and may
// be NULL. With no frames, it only brings the control outputs up to date.
void rack_run(Rack* rack, const double* input, double* output, size_t frame_count);

// The same for one instance, which touches only its own channels of the frames.
void rack_run_one(Rack* rack, size_t index, const double* input, double* output,
                  size_t frame_count);

// The highest reading of a control among the instances, or NaN when the plugin lacks it.
float rack_reading(const Rack* rack, const char* symbol);

#endif
