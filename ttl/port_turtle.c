#include "port_turtle.h"

#include <stdio.h>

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

void close_control_port(const Port* port) {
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
