// A small host that calls a built plugin directly, so that a test decides the order of calls.
#ifndef KALM_TEST_HOST_H
#define KALM_TEST_HOST_H

#include "bundle.h"
#include "clip.h"

#include <kalm.h>
#include <lv2/state/state.h>

typedef enum {
    FORMAT_LV2,
    FORMAT_LADSPA,
} Format;

typedef struct {
    const PluginInfo* plugin;
    Format format;
    void* handle;
    float
        values[MAX_PORTS]; // the buffers of the control ports, in the order of the plugin's `ports`
} Host;

// Instantiates and no more. Controls start at the Turtle's defaults. False when refused.
bool host_instantiate(Host* host, Variant variant, Format format, double rate_hz);
// The same as LV2, with one more feature.
bool host_instantiate_with(Host* host, Variant variant, double rate_hz, const LV2_Feature* feature);
void host_connect_controls(Host* host);
void host_activate(Host* host);
void host_cleanup(Host* host);

// An instance with its controls connected, activated, and run on no frames, after which its
// latency follows its controls. The first is LV2.
Host* host_open(Variant variant, double rate_hz);
Host* host_open_as(Variant variant, Format format, double rate_hz);
void host_close(Host* host);

// The last error that a plugin logged on this thread. Reading it clears it.
const char* host_take_log(void);

// The buffer of a control or meter.
float* host_port(Host* host, const char* symbol);

bool host_meters_in_range(const Host* host);

// Connects the audio ports and calls run() once. Allocates nothing.
void host_run(Host* host, Clip input, Clip output);

// The output, still delayed. A mono clip is spread over a stereo plugin's channels.
Clip host_process(Host* host, Clip input);

// The output lined up with the input. Feeds silence afterwards to get the end out.
Clip host_clean(Host* host, Clip input);

// A mono clip on each of the plugin's channels, with a room and bleed if the variant removes them.
Clip variant_input(Variant variant, Clip mono);

// As host_clean, through a fresh instance with default controls, or with one changed.
Clip variant_clean(Variant variant, Clip input);
Clip variant_clean_with(Variant variant, Clip input, const char* symbol, float value);

enum {
    STATE_MAX_PROPERTIES = 4,
};

typedef struct {
    uint32_t key;
    uint32_t type;
    size_t size;
    uint8_t bytes[KALM_MAX_PROFILE_BYTES + 64];
} StateProperty;

typedef struct {
    size_t count;
    StateProperty properties[STATE_MAX_PROPERTIES];
} State;

// Stores into what the state holds already, as Carla does: a key stays, and keeps its first type.
void host_save_over(Host* host, State* state);
// A fresh state, less the keys whose value means "none". That is the form of version 1.0.
void host_save(Host* host, State* state);
LV2_State_Status host_restore(Host* host, State* state);
// A key whose value means "none" is the same as no key.
bool state_identical(const State* first, const State* second);

// Sets the controls and restores the properties of a preset or a saved state.
void host_apply(Host* host, const LilvState* state);

// A state whose one property is an empty noise profile, for the caller to fill.
StateProperty* state_begin_profile(State* state);

// Runs noise through the plugin with `learn` on.
void host_learn(Host* host, Clip noise);

#endif
