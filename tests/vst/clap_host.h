// What the player keeps for a CLAP plugin, for tests of that format alone.
#ifndef KALM_TEST_CLAP_HOST_H
#define KALM_TEST_CLAP_HOST_H

#include "clap/preset_api.h"
#include "player.h"

#include <clap/entry.h>

// It fails the test if a latency is announced outside an activation, or a control moves outside a
// gesture.
typedef struct {
    clap_host_t clap;
    const clap_plugin_entry_t* entry;
    const clap_plugin_t* plugin;
    bool is_bare;
    bool is_activating;
    bool wants_restart;
    unsigned latency_change_count;
    unsigned rescan_count;
    double heard[PLUGIN_MAX_PORTS]; // the last value that the plugin sent
    bool is_grabbed[PLUGIN_MAX_PORTS];
    uint32_t event_frame; // these two go into each change that is sent
    uint16_t event_space;
    clap_event_param_value_t event;
} ClapHost;

// Fails the test if the plugin lacks it.
const void* clap_extension(const Player* player, const char* id);

#endif
