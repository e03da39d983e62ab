// One instance of an LV2 effect, with a buffer on every port.
#ifndef KALM_HOST_EFFECT_H
#define KALM_HOST_EFFECT_H

#include "core/host.h"

#include <kalm.h>

typedef struct Effect Effect;

// Controls start at their defaults. Fails for a plugin without audio input or output.
Effect* effect_new(Host* host, const LilvPlugin* plugin, double rate_hz, uint32_t max_block_frames,
                   Failure* failure);

// Accepts NULL.
void effect_free(Effect* effect);

// The index-th audio buffer, of max_block_frames, or NULL past the last. Side chains stay silent
// and are not counted.
float* effect_input(const Effect* effect, size_t index);
float* effect_output(const Effect* effect, size_t index);

// The value on a control port, input or output, or NULL when there is no such port.
float* effect_control(const Effect* effect, const char* symbol);

// Sets a control input, if the plugin has it.
void effect_set(Effect* effect, const char* symbol, float value);

// The first run activates the plugin.
void effect_run(Effect* effect, uint32_t frame_count);

// As reported in the last run; 0 for a plugin that reports none.
size_t effect_latency_frames(const Effect* effect);

// As kalm_tones; none for a plugin that does not tell.
size_t effect_tones(const Effect* effect, KalmTone* tones, size_t capacity);

// The control inputs and the plugin's own state. The caller frees it with lilv_state_free.
LilvState* effect_save(Effect* effect);

// Restores the plugin's own state, and the control inputs if asked. Fails if the plugin objects.
bool effect_restore(Effect* effect, const LilvState* state, bool with_controls, Failure* failure);

#endif
