#include "lv2/editor_ports.h"
#include "lv2/inline_display_api.h"
#include "lv2/tones_interface.h"
#include "port_turtle.h"
#include "turtle.h"

#include <stdio.h>

#ifdef KALM_EDITOR_BINARY_NAME
void print_editor_manifest(const Plugin* plugin) {
    if (!plugin_has_editor(plugin)) {
        return;
    }
    printf("\n<%s> ui:ui <" EDITOR_URI "> .\n", plugin->uri);
    puts("\n<" EDITOR_URI ">\n\ta ui:X11UI ;\n\tlv2:binary <" KALM_EDITOR_BINARY_NAME "> ;");
    puts("\tui:binary <" KALM_EDITOR_BINARY_NAME "> ;");
    puts("\tlv2:requiredFeature urid:map , ui:idleInterface ;");
    puts("\tlv2:optionalFeature ui:parent , ui:resize , ui:touch , opts:options , log:log ;");
    puts("\tlv2:extensionData ui:idleInterface , ui:showInterface , ui:resize ;");
    puts("\topts:supportedOption ui:scaleFactor ;");
    printf("\tui:portNotification [\n\t\tui:plugin <%s> ;\n", plugin->uri);
    puts("\t\tlv2:symbol \"to_editor\" ;\n\t\tui:protocol atom:eventTransfer\n\t] .");
}
#else
void print_editor_manifest(const Plugin* plugin) {
    (void)plugin;
}
#endif

// Without lv2:connectionOptional, hosts that know no atoms refuse the plugin.
static void close_atom_port(const char* type_uri) {
    printf("\tatom:bufferType atom:Sequence ;\n\tatom:supports <%s> ;\n", type_uri);
    puts("\tlv2:portProperty lv2:connectionOptional\n] .");
    printf("\n<%s> a rdfs:Class ;\n\trdfs:subClassOf atom:Atom .\n", type_uri);
}

// The ports are there with or without the editor, so that every build opens every session.
void print_editor(const Plugin* plugin) {
    if (!plugin_has_editor(plugin)) {
        return;
    }
    open_port(plugin, "lv2:InputPort , atom:AtomPort", from_editor_index(plugin), "from_editor",
              "From editor");
    close_atom_port(EDITOR_WATCH_URI);
    open_port(plugin, "lv2:OutputPort , atom:AtomPort", to_editor_index(plugin), "to_editor",
              "To editor");
    printf("\trsz:minimumSize %d ;\n", TO_EDITOR_BYTES);
    close_atom_port(EDITOR_READING_URI);

    printf("\n<%s>\n\tlv2:optionalFeature <" INLINE_DISPLAY_HOST_URI "> ;\n", plugin->uri);
    puts("\tlv2:extensionData <" INLINE_DISPLAY_INTERFACE_URI "> ,\n"
         "\t\t<" KALM_TONES_INTERFACE_URI "> .\n");
    puts("<" INLINE_DISPLAY_HOST_URI "> a lv2:Feature .");
    puts("<" INLINE_DISPLAY_INTERFACE_URI "> a lv2:ExtensionData .");
    puts("<" KALM_TONES_INTERFACE_URI "> a lv2:ExtensionData .");
}
