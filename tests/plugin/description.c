// What a host's generic editor and scanner need from the Turtle.
#include "bundle.h"
#include "expect.h"

#include <lv2/units/units.h>

static bool port_has(const PluginInfo* plugin, uint32_t index, const char* property) {
    LilvNode* value = lilv_port_get(
        plugin->lilv, lilv_plugin_get_port_by_index(plugin->lilv, index), bundle_node(property));
    const bool found = value != NULL;
    lilv_node_free(value);
    return found;
}

static void check_control_port(const PluginInfo* plugin, const PortInfo* port) {
    const uint32_t index = port->index;
    expect_case("%s, %s", plugin->uri, port->symbol);
    expect_true("has a comment", port_has(plugin, index, LILV_NS_RDFS "comment"));
    expect_true("has a range", port->minimum < port->maximum);
    if (port->is_input) {
        expect_within("default", port->default_value, port->minimum, port->maximum);
    }
    if (port->choice_count > 0) {
        expect_true("each value has a label",
                    (float)port->choice_count == port->maximum - port->minimum + 1.0F);
    } else if (!port->is_integer) {
        expect_true("has a unit", port_has(plugin, index, LV2_UNITS__unit));
    }
}

static bool is_designated(const PluginInfo* plugin, const char* symbol, const char* designation) {
    const PortInfo* port = bundle_port(plugin, symbol);
    return port &&
           lilv_plugin_get_port_by_designation(plugin->lilv, NULL, bundle_node(designation)) ==
               lilv_plugin_get_port_by_index(plugin->lilv, port->index);
}

static void check_plugin(const PluginInfo* plugin) {
    expect_case("%s", plugin->uri);
    LilvNodes* required = lilv_plugin_get_required_features(plugin->lilv);
    expect_true("requires no feature", lilv_nodes_size(required) == 0);
    lilv_nodes_free(required);
    expect_true("hard real-time capable",
                lilv_plugin_has_feature(plugin->lilv, bundle_node(LV2_CORE__hardRTCapable)));
    expect_true("reports its latency", is_designated(plugin, "latency", LV2_CORE__latency));
    expect_true("has a bypass", is_designated(plugin, "enabled", LV2_CORE_PREFIX "enabled"));
    for (uint32_t index = 0; index < plugin->port_count; index++) {
        if (!plugin->ports[index].is_audio) {
            check_control_port(plugin, &plugin->ports[index]);
        }
    }
}

int main(void) {
    for (size_t index = 0; bundle_plugin_at(index); index++) {
        check_plugin(bundle_plugin_at(index));
    }
    return expect_status();
}
