// The built plugins as a host finds them: ports from the Turtle, code from the two binaries.
// The first call loads everything; after it, any thread may call these.
#ifndef KALM_TEST_BUNDLE_H
#define KALM_TEST_BUNDLE_H

#include <ladspa.h>
#include <lilv/lilv.h>
#include <lv2/urid/urid.h>
#include <stdbool.h>

enum {
    MAX_PORTS = 64,
    MAX_CHOICES = 32,
};

typedef struct {
    const char* symbol;
    uint32_t index; // the host's
    bool is_input;
    bool is_audio;
    bool is_switch;
    bool is_integer;
    float minimum;
    float maximum;
    float default_value;
    size_t choice_count;
    float choices[MAX_CHOICES]; // ascending
} PortInfo;

typedef struct {
    const char* uri;
    const LilvPlugin* lilv;
    const LV2_Descriptor* lv2;
    const LADSPA_Descriptor* ladspa;
    unsigned channel_count;
    size_t control_count;  // the input controls, which come first in `ports` whatever their index
    size_t port_count;     // of the control and audio ports
    uint32_t shared_count; // LADSPA has the indices below this, and LV2's atom ports follow
    PortInfo ports[MAX_PORTS];
} PluginInfo;

// A plugin with one of its estimators or methods chosen.
typedef struct {
    const PluginInfo* plugin;
    const char* selector;
    float choice;
    bool low_latency;
    char name[64];
    bool has_all_on; // the controls that LADSPA lacks start at their maximum
} Variant;

// Loads a binary and writes the address to *function, as ISO C has no cast from dlsym's result.
void find_function(const char* path, const char* name, void* function);

LilvWorld* bundle_world(void);
LV2_URID_Map* bundle_map(void);

// A node that lives as long as the world.
const LilvNode* bundle_node(const char* uri);

// NULL past the last plugin.
const PluginInfo* bundle_plugin_at(size_t index);

// NULL when the plugin has no such port.
const PortInfo* bundle_port(const PluginInfo* plugin, const char* symbol);

// The name is a URI's last word, such as "mono".
Variant bundle_variant(const char* name, float choice);
Variant bundle_default_variant(const char* name);

// Runs a test on each variant of the named plugin, or of every plugin for NULL, in each latency
// mode that it has. Frees all clips after each.
void for_each_variant(const char* name, void (*test)(Variant variant));

// The same for the mono and the stereo denoiser.
void for_each_denoiser(void (*test)(Variant variant));

// The stereo denoiser with Dereverb, Keep music and Remove bleed on: with each estimator, and with
// the default one at low latency.
void for_each_with_all_on(void (*test)(Variant variant));

#endif
