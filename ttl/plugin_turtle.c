#include "catalogue.h"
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

void open_port(const Plugin* plugin, const char* classes, size_t index, const char* symbol,
               const char* name) {
    printf("\n<%s> lv2:port [\n\ta %s ;\n\tlv2:index %zu ;\n", plugin->uri, classes, index);
    printf("\tlv2:symbol \"%s\" ;\n\tlv2:name \"%s\" ;\n", symbol, name);
}

static void print_scale_points(const ScalePoint* points) {
    for (const ScalePoint* point = points; point->label; point++) {
        printf("\tlv2:scalePoint [ rdfs:label \"%s\" ; rdf:value %d ] ;\n", point->label,
               point->value);
    }
}

static void print_control_details(const Port* port) {
    static const char* const properties[] = {
        [PORT_CONTINUOUS] = NULL,
        [PORT_INTEGER] = "lv2:integer",
        [PORT_CHOICE] = "lv2:integer , lv2:enumeration",
        [PORT_SWITCH] = "lv2:integer , lv2:toggled",
        [PORT_TRIGGER] = "lv2:integer , lv2:toggled , pprops:trigger",
        // Not lv2:toggled: GStreamer starts every such port at 0, which would bypass the plugin.
        [PORT_ENABLED] = "lv2:integer , lv2:enumeration ;\n\tlv2:designation lv2:enabled",
        [PORT_LATENCY] = "lv2:integer , lv2:reportsLatency ;\n\tlv2:designation lv2:latency",
    };
    static const char* const units[] = {
        [UNIT_NONE] = NULL, [UNIT_DB] = "db", [UNIT_PERCENT] = "pc",
        [UNIT_MS] = "ms",   [UNIT_HZ] = "hz", [UNIT_FRAMES] = "frame",
    };
    printf("\trdfs:comment \"%s\" ;\n", port->comment);
    if (properties[port->kind]) {
        printf("\tlv2:portProperty %s ;\n", properties[port->kind]);
    }
    if (units[port->unit]) {
        printf("\tunits:unit units:%s ;\n", units[port->unit]);
    }
    if (port->kind == PORT_CHOICE) {
        print_scale_points(port->choices);
    } else if (port->kind == PORT_ENABLED) {
        print_scale_points((const ScalePoint[]){{0, "Off"}, {1, "On"}, {0, NULL}});
    }
    printf("\tlv2:minimum %g ;\n\tlv2:maximum %g\n] .\n", port->minimum, port->maximum);
}

static void print_group(const Plugin* plugin, const PortGroup* group, const char* classes) {
    printf(
        "\n<%s#%s>\n\ta %s ;\n\tlv2:symbol \"%s\" ;\n\tlv2:name \"%s\" ;\n\trdfs:label \"%s\" .\n",
        plugin->uri, group->symbol, classes, group->symbol, group->name, group->name);
}

// Controls have defaults; meters pass NULL.
static void print_control_ports(const Plugin* plugin, const Port* ports, size_t count,
                                const float* defaults) {
    for (size_t i = 0; i < count; i++) {
        const Port* port = &ports[i];
        if (defaults) {
            open_port(plugin, "lv2:InputPort , lv2:ControlPort", i, port->symbol, port->name);
            printf("\tlv2:default %g ;\n", defaults[i]);
        } else {
            open_port(plugin, "lv2:OutputPort , lv2:ControlPort", plugin->control_count + i,
                      port->symbol, port->name);
        }
        print_control_details(port);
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

    const size_t first =
        plugin->control_count + plugin->meter_count + (is_output ? plugin->channel_count : 0);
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
    print_control_ports(plugin, plugin->controls, plugin->control_count, defaults);
    print_control_ports(plugin, plugin->meters, plugin->meter_count, NULL);
    print_audio_ports(plugin, false);
    print_audio_ports(plugin, true);
    print_editor(plugin);
}
