// Prints what hosts and saved sessions rely on, a fact a line, for comparison with
// released/interface.txt.
#include "bundle.h"
#include "check.h"

#include <lv2/presets/presets.h>

static void print_choices(const PluginInfo* plugin, const LilvPort* port, const PortInfo* info) {
    LilvScalePoints* points = lilv_port_get_scale_points(plugin->lilv, port);
    for (size_t choice = 0; choice < info->choice_count; choice++) {
        LILV_FOREACH(scale_points, i, points) {
            const LilvScalePoint* point = lilv_scale_points_get(points, i);
            if (lilv_node_as_float(lilv_scale_point_get_value(point)) == info->choices[choice]) {
                printf("%s %s=%g \"%s\"\n", plugin->uri, info->symbol, info->choices[choice],
                       lilv_node_as_string(lilv_scale_point_get_label(point)));
            }
        }
    }
    lilv_scale_points_free(points);
}

static void print_port(const PluginInfo* plugin, uint32_t index) {
    const PortInfo* info = plugin->ports;
    while (info->index != index) {
        info++;
    }
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin->lilv, index);
    LilvNode* name = lilv_port_get_name(plugin->lilv, port);
    printf("%s port %u %s \"%s\" \"%s\" %s ", plugin->uri, index, info->symbol,
           lilv_node_as_string(name), plugin->ladspa->PortNames[index],
           info->is_input ? "in" : "out");
    lilv_node_free(name);
    if (info->is_audio) {
        puts("audio");
    } else {
        const char* number = info->is_integer ? "integer" : "number";
        printf("%s %g to %g\n", info->is_switch ? "switch" : number, info->minimum, info->maximum);
        print_choices(plugin, port, info);
    }
}

static void print_lv2_only_port(const PluginInfo* plugin, uint32_t index) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin->lilv, index);
    const bool is_input = lilv_port_is_a(plugin->lilv, port, bundle_node(LV2_CORE__InputPort));
    const bool is_optional =
        lilv_port_has_property(plugin->lilv, port, bundle_node(LV2_CORE__connectionOptional));
    printf("%s LV2 port %u %s %s %s\n", plugin->uri, index,
           lilv_node_as_string(lilv_port_get_symbol(plugin->lilv, port)), is_input ? "in" : "out",
           is_optional ? "optional" : "required");
}

int main(void) {
    for (size_t index = 0; bundle_plugin_at(index); index++) {
        const PluginInfo* plugin = bundle_plugin_at(index);
        printf("%s LADSPA %s %lu\n", plugin->uri, plugin->ladspa->Label, plugin->ladspa->UniqueID);
        CHECK(plugin->ladspa->PortCount == plugin->shared_count);
        for (uint32_t port = 0; port < lilv_plugin_get_num_ports(plugin->lilv); port++) {
            (port < plugin->shared_count ? print_port : print_lv2_only_port)(plugin, port);
        }
        LilvNodes* presets =
            lilv_plugin_get_related(plugin->lilv, bundle_node(LV2_PRESETS__Preset));
        LILV_FOREACH(nodes, i, presets) {
            printf("%s preset %s\n", plugin->uri, lilv_node_as_uri(lilv_nodes_get(presets, i)));
        }
        lilv_nodes_free(presets);
    }
    return 0;
}
