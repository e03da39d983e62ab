// A running plugin: the part that all formats have in common.
#ifndef KALM_PLUGIN_INSTANCE_H
#define KALM_PLUGIN_INSTANCE_H

#include "description.h"

#include <stdatomic.h>

typedef struct {
    const Plugin* plugin;
    void* engine;
    float* ports[PLUGIN_MAX_PORTS]; // by number; the engine's default holds for one that is NULL
    const float* inputs[KALM_MAX_CHANNELS];
    float* outputs[KALM_MAX_CHANNELS];
    float seen[PLUGIN_MAX_PORTS]; // each control's last value, so that only changes are sent
    atomic_bool trigger_is_on;    // read by the thread that saves state
} Instance;

// Leaves the instance ready to run, since some hosts never activate. On failure there is nothing
// to destroy.
KalmStatus instance_init(Instance* instance, const Plugin* plugin, double rate_hz);
void instance_destroy(Instance* instance);

// These are real-time, and cope with ports that are not connected. The index is LADSPA's: the base
// ports, the audio inputs, the audio outputs.
void instance_connect(Instance* instance, size_t index, float* buffer);
void instance_activate(Instance* instance);
// Runs on the frames of the audio buffers from first_frame on.
void instance_run(Instance* instance, size_t first_frame, size_t frame_count);

// Takes triggers as already on, so that finding one on in the next run is not a new press.
void instance_assume_trigger_on(Instance* instance);

#endif
