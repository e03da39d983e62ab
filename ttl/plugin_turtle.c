#include "catalogue.h"
#include "lv2/port_indices.h"
#include "port_turtle.h"
#include "turtle.h"

#include <stdio.h>

// Audio ports alone are grouped: GStreamer takes every port in a group for an audio channel.
typedef struct {
    const char* symbol;
    const char* name;
} PortGroup;

void print_plugin_manifest(const Plugin* plugin) {
    printf("\n<%s>\n\ta lv2:Plugin ;\n\tlv2:binary <" KALM_BINARY_NAME "> ;\n"
           "\trdfs:seeAlso <kalm.ttl> .\n",
           plugin->uri);
}

static void print_group(const Plugin* plugin, const PortGroup* group, const char* classes) {
    printf(
        "\n<%s#%s>\n\ta %s ;\n\tlv2:symbol \"%s\" ;\n\tlv2:name \"%s\" ;\n\trdfs:label \"%s\" .\n",
        plugin->uri, group->symbol, classes, group->symbol, group->name, group->name);
}

static void print_control_ports(const Plugin* plugin, const float* defaults) {
    for (size_t number = 0; plugin_port(plugin, number); number++) {
        const Port* port = plugin_port(plugin, number);
        open_port(plugin,
                  port->is_meter ? "lv2:OutputPort , lv2:ControlPort"
                                 : "lv2:InputPort , lv2:ControlPort",
                  port_index_of(plugin, number), port->symbol, port->name);
        if (!port->is_meter) {
            printf("\tlv2:default %g ;\n", defaults[number]);
        }
        if (number >= plugin_base_port_count(plugin)) {
            puts("\tlv2:portProperty lv2:connectionOptional ;");
        }
        close_control_port(port);
    }
}

static void print_audio_ports(const Plugin* plugin, bool is_output) {
    static const PortGroup groups[] = {{"audio_in", "Input"}, {"audio_out", "Output"}};
    const PortGroup* group = &groups[is_output];
    const bool is_mono = plugin->channel_count == 1;
    print_group(plugin, group, is_output ? "pg:OutputGroup" : "pg:InputGroup");
    printf("\n<%s#%s> a %s .\n", plugin->uri, group->symbol,
           is_mono ? "pg:MonoGroup" : "pg:StereoGroup");
    printf("\n<%s> %s <%s#%s> .\n", plugin->uri, is_output ? "pg:mainOutput" : "pg:mainInput",
           plugin->uri, group->symbol);

    const size_t first = plugin_base_port_count(plugin) + (is_output ? plugin->channel_count : 0);
    for (unsigned channel = 0; channel < plugin->channel_count; channel++) {
        const AudioPort* port = plugin_audio_port(plugin, is_output, channel);
        const char* side = channel == 0 ? "left" : "right";
        open_port(plugin,
                  is_output ? "lv2:OutputPort , lv2:AudioPort" : "lv2:InputPort , lv2:AudioPort",
                  first + channel, port->symbol, port->name);
        printf("\tpg:group <%s#%s> ;\n\tlv2:designation pg:%s\n] .\n", plugin->uri, group->symbol,
               is_mono ? "center" : side);
    }
}

void print_plugin(const Plugin* plugin, const float* defaults) {
    printf("\n<%s>\n\ta lv2:Plugin , lv2:FilterPlugin ;\n", plugin->uri);
    printf("\tdoap:name \"%s\" ;\n\trdfs:comment \"%s\" ;\n", plugin->name, plugin->comment);
    puts("\tlv2:project <urn:kalm:project> ;");
    puts("\tdoap:license <https://spdx.org/licenses/" PROJECT_LICENCE "> ;");
    if (plugin->engine->save_profile) {
        puts("\tlv2:extensionData state:interface ;");
    }
    puts("\tlv2:optionalFeature lv2:hardRTCapable , urid:map , log:log ;");
    // LV2 has no major version, and takes odd numbers for unstable builds.
    printf("\tlv2:minorVersion %d ;\n\tlv2:microVersion %d .\n",
           2 * (100 * KALM_MAJOR_VERSION + KALM_MINOR_VERSION), 2 * KALM_PATCH_VERSION);
    print_control_ports(plugin, defaults);
    print_audio_ports(plugin, false);
    print_audio_ports(plugin, true);
    print_editor(plugin);
}
