// A running denoiser for VST and CLAP hosts. Unlike LV2's, they move controls and restore state
// from other threads while audio runs, and change the sample rate of a living plugin.
//
// Ports are numbered as in description.h.
#ifndef KALM_PLUGIN_PROCESSOR_H
#define KALM_PLUGIN_PROCESSOR_H

#include "description.h"
#include "presets.h"
#include "reading.h"

typedef struct Processor Processor;

// Ready to run at 48 kHz. NULL when out of memory. processor_free accepts NULL.
Processor* processor_new(const Plugin* plugin);
void processor_free(Processor* processor);

const Plugin* processor_plugin(const Processor* processor);
const float* processor_defaults(const Processor* processor);

// Keeps the controls and the profile. After a failure, audio passes through untreated until a
// later call succeeds. Not while audio runs.
KalmStatus processor_set_rate(Processor* processor, double rate_hz);

// Real-time, and both return the latency in frames. An activation forgets the audio; one from
// another thread may silence a block. Without frames, the buffers may be NULL.
uint32_t processor_activate(Processor* processor);
uint32_t processor_run(Processor* processor, const float* const* inputs, float* const* outputs,
                       size_t frame_count);

// For any thread, and real-time. Values are clamped; NaN and ports that are no controls are
// ignored.
void processor_set(Processor* processor, size_t port, float value);
float processor_get(const Processor* processor, size_t port);
void processor_apply_preset(Processor* processor, const Preset* preset);

// Turns a port's value into its parameter's, and back: hosts want "bypass" where we have "enabled".
float processor_flip_bypass(const Processor* processor, size_t port, float value);

// What is saved besides the controls.
typedef struct {
    // Hosts show "Clear profile" as a switch. Left on, it would come back after the profile, look
    // like a new press, and wipe it.
    bool is_trigger_on;
    size_t profile_size; // 0 for no profile
    uint8_t profile[KALM_MAX_PROFILE_BYTES];
} ProcessorState;

// For the main thread, also while audio runs. A failed restore changes nothing.
void processor_save(Processor* processor, ProcessorState* state);
KalmStatus processor_restore(Processor* processor, const ProcessorState* state);

// For the editor's thread: the oldest reading that it has not seen, if there is one.
bool processor_take_reading(Processor* processor, Reading* reading);

#endif
