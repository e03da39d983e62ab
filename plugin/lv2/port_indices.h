// LV2's ports are LADSPA's, then the two of editor_ports.h, then the appended ones.
#ifndef KALM_PLUGIN_LV2_PORT_INDICES_H
#define KALM_PLUGIN_LV2_PORT_INDICES_H

#include "description.h"

static inline uint32_t from_editor_index(const Plugin* plugin) {
    return (uint32_t)plugin_base_port_count(plugin) + 2 * plugin->channel_count;
}

static inline uint32_t to_editor_index(const Plugin* plugin) {
    return from_editor_index(plugin) + 1;
}

static inline uint32_t port_index_of(const Plugin* plugin, size_t number) {
    const size_t base_count = plugin_base_port_count(plugin);
    return (uint32_t)(number < base_count ? number
                                          : to_editor_index(plugin) + 1 + number - base_count);
}

// PLUGIN_MAX_PORTS for an index that is neither a control's nor a meter's.
static inline size_t port_number_at(const Plugin* plugin, uint32_t index) {
    const size_t base_count = plugin_base_port_count(plugin);
    if (index < base_count) {
        return index;
    }
    const uint32_t first_appended = port_index_of(plugin, base_count);
    const size_t number = base_count + (index - first_appended);
    return index >= first_appended && plugin_port(plugin, number) ? number : PLUGIN_MAX_PORTS;
}

#endif
