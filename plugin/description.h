// What a plugin is: its ports and the engine behind them. The binaries of every format and the
// Turtle are all made from this one description.
#ifndef KALM_PLUGIN_DESCRIPTION_H
#define KALM_PLUGIN_DESCRIPTION_H

#include <kalm.h>
#include <stdbool.h>

enum {
    PLUGIN_MAX_PORTS = 48,
};

typedef enum {
    PORT_CONTINUOUS,
    PORT_INTEGER,
    PORT_CHOICE,  // a whole number with a label for each value
    PORT_SWITCH,  // on above 0
    PORT_TRIGGER, // a switch that acts when it is turned on; hosts may show a button
    PORT_ENABLED, // the switch that hosts use as their bypass
    PORT_LATENCY, // the meter that reports the delay in frames
} PortKind;

typedef enum {
    UNIT_NONE,
    UNIT_DB,
    UNIT_PERCENT,
    UNIT_MS,
    UNIT_HZ,
    UNIT_FRAMES,
} PortUnit;

typedef struct {
    int value;
    const char* label;
} ScalePoint;

// A control (input) or a meter (output). Defaults are not here: the engine is asked for them.
typedef struct {
    const char* symbol;
    const char* name; // unique in its plugin, as Audacity stores settings by name
    const char* comment;
    int id; // what the engine calls this control or meter
    bool is_meter;
    PortKind kind;
    PortUnit unit;
    float minimum;
    float maximum;
    const ScalePoint* choices; // for PORT_CHOICE; ends with a NULL label
} Port;

// Each function keeps the contract of its namesake in kalm.h.
typedef struct {
    KalmStatus (*create)(double rate_hz, unsigned channel_count, void** engine);
    void (*destroy)(void* engine);
    void (*reset)(void* engine);
    void (*set)(void* engine, int control, float value);
    float (*get)(const void* engine, int control);
    void (*process)(void* engine, const float* const* inputs, float* const* outputs,
                    size_t frame_count);
    uint32_t (*latency_frames)(const void* engine);
    // NULL when latency is the only meter.
    float (*meter)(const void* engine, int meter);
    // Both NULL when there is no state beyond the controls.
    size_t (*save_profile)(void* engine, uint8_t bytes[KALM_MAX_PROFILE_BYTES]);
    KalmStatus (*load_profile)(void* engine, const uint8_t* bytes, size_t size);
} Engine;

// Ports are numbered in this order: controls, meters, appended controls, appended meters. The
// appended ones are the last of their tables. They came after the first release, so LADSPA, whose
// ports can never change, lacks them. Controls come first because sox hands out its arguments in
// index order, to meters too.
typedef struct {
    const char* uri;
    const char* ladspa_label;
    unsigned long ladspa_id;
    const char* name;
    const char* comment;
    unsigned channel_count;
    const Port* controls;
    size_t control_count;
    size_t appended_control_count;
    const Port* meters;
    size_t meter_count;
    size_t appended_meter_count;
    const Engine* engine;
} Plugin;

typedef struct {
    const char* symbol;
    const char* name;
} AudioPort;

bool port_is_switch(const Port* port);

// As people write it, and empty for UNIT_NONE.
const char* unit_label(PortUnit unit);

// The choices of a PORT_CHOICE have the values 0, 1, 2 and so on.
int port_choice_count(const Port* port);

// A control or a meter by its number, or NULL past the last.
const Port* plugin_port(const Plugin* plugin, size_t number);

// The number of a port, or PLUGIN_MAX_PORTS if the plugin has none with this symbol.
size_t plugin_find_port(const Plugin* plugin, const char* symbol);

// How many ports are not appended. In LADSPA and LV2 the audio inputs and outputs follow them.
size_t plugin_base_port_count(const Plugin* plugin);

const AudioPort* plugin_audio_port(const Plugin* plugin, bool is_output, unsigned channel);

// Asks a fresh engine for the default of each control, by number. A meter gets its minimum.
// Allocates.
KalmStatus plugin_defaults(const Plugin* plugin, float defaults[PLUGIN_MAX_PORTS]);

#endif
