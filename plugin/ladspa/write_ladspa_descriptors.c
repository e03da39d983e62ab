// Build tool: prints the port description as constant LADSPA descriptors, for ladspa.c to include.
#include "catalogue.h"

#include <ladspa.h>
#include <stdio.h>
#include <stdlib.h>

static void fail(const char* subject, const char* reason) {
    fprintf(stderr, "Cannot describe %s for LADSPA: %s\n", subject, reason);
    exit(EXIT_FAILURE);
}

static int default_hint(const Port* port, float value) {
    const float span = port->maximum - port->minimum;
    const struct {
        float value;
        int hint;
    } points[] = {
        {0.0F, LADSPA_HINT_DEFAULT_0},
        {1.0F, LADSPA_HINT_DEFAULT_1},
        {100.0F, LADSPA_HINT_DEFAULT_100},
        {440.0F, LADSPA_HINT_DEFAULT_440},
        {port->minimum, LADSPA_HINT_DEFAULT_MINIMUM},
        {port->minimum + 0.25F * span, LADSPA_HINT_DEFAULT_LOW},
        {port->minimum + 0.5F * span, LADSPA_HINT_DEFAULT_MIDDLE},
        {port->minimum + 0.75F * span, LADSPA_HINT_DEFAULT_HIGH},
        {port->maximum, LADSPA_HINT_DEFAULT_MAXIMUM},
    };
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        if (points[i].value == value) {
            return points[i].hint;
        }
    }
    fail(port->symbol, "its default must be 0, 1, 100, 440 or on a quarter of its range");
    return LADSPA_HINT_DEFAULT_NONE;
}

static int range_hint(const Port* port) {
    const int bounded = LADSPA_HINT_BOUNDED_BELOW | LADSPA_HINT_BOUNDED_ABOVE;
    if (port_is_switch(port)) {
        return LADSPA_HINT_TOGGLED; // which LADSPA does not allow beside bounds
    }
    return port->kind == PORT_CONTINUOUS ? bounded : bounded | LADSPA_HINT_INTEGER;
}

static void print_hint(const Port* port, float default_value) {
    printf("    {%d, %.9g, %.9g},\n", range_hint(port) | default_hint(port, default_value),
           port->minimum, port->maximum);
}

// Meters get a default too, or sox asks the user for their values.
static void print_hints(const Plugin* plugin) {
    float defaults[PLUGIN_MAX_PORTS];
    const KalmStatus status = plugin_defaults(plugin, defaults);
    if (status != KALM_OK) {
        fail(plugin->ladspa_label, kalm_status_message(status));
    }
    printf("static const LADSPA_PortRangeHint %s_hints[] = {\n", plugin->ladspa_label);
    for (size_t number = 0; number < plugin_base_port_count(plugin); number++) {
        print_hint(plugin_port(plugin, number), defaults[number]);
    }
    for (unsigned i = 0; i < 2 * plugin->channel_count; i++) {
        puts("    {0, 0, 0},");
    }
    puts("};");
}

// LADSPA has no units, so names carry them. sox and PipeWire look for exactly "latency".
static void print_name(const Port* port) {
    static const char* const suffixes[] = {
        [UNIT_NONE] = "",    [UNIT_DB] = " (dB)", [UNIT_PERCENT] = " (%)",
        [UNIT_MS] = " (ms)", [UNIT_HZ] = " (Hz)", [UNIT_FRAMES] = " (frames)",
    };
    if (port->kind == PORT_LATENCY) {
        puts("    \"latency\",");
    } else {
        printf("    \"%s%s\",\n", port->name, suffixes[port->unit]);
    }
}

static void print_names(const Plugin* plugin) {
    printf("static const char* const %s_names[] = {\n", plugin->ladspa_label);
    for (size_t number = 0; number < plugin_base_port_count(plugin); number++) {
        print_name(plugin_port(plugin, number));
    }
    for (int is_output = 0; is_output <= 1; is_output++) {
        for (unsigned channel = 0; channel < plugin->channel_count; channel++) {
            printf("    \"%s\",\n", plugin_audio_port(plugin, is_output, channel)->name);
        }
    }
    puts("};");
}

static void print_repeated(int flags, size_t count) {
    for (size_t i = 0; i < count; i++) {
        printf("    %d,\n", flags);
    }
}

static void print_directions(const Plugin* plugin) {
    printf("static const LADSPA_PortDescriptor %s_ports[] = {\n", plugin->ladspa_label);
    for (size_t number = 0; number < plugin_base_port_count(plugin); number++) {
        const bool is_meter = plugin_port(plugin, number)->is_meter;
        printf("    %d,\n",
               LADSPA_PORT_CONTROL | (is_meter ? LADSPA_PORT_OUTPUT : LADSPA_PORT_INPUT));
    }
    print_repeated(LADSPA_PORT_AUDIO | LADSPA_PORT_INPUT, plugin->channel_count);
    print_repeated(LADSPA_PORT_AUDIO | LADSPA_PORT_OUTPUT, plugin->channel_count);
    puts("};");
}

static void print_descriptor(const Plugin* plugin) {
    const char* label = plugin->ladspa_label;
    printf("    {.UniqueID = %lu, .Label = \"%s\", .Name = \"%s\",\n", plugin->ladspa_id, label,
           plugin->name);
    puts("     .Maker = \"" PROJECT_MAKER "\", .Copyright = \"" PROJECT_LICENCE "\",");
    puts("     .Properties = LADSPA_PROPERTY_HARD_RT_CAPABLE,");
    printf("     .PortCount = sizeof %s_ports / sizeof *%s_ports,\n", label, label);
    printf("     .PortDescriptors = %s_ports, .PortNames = %s_names, .PortRangeHints = %s_hints,\n",
           label, label, label);
    puts("     .instantiate = instantiate, .connect_port = connect_port, .activate = activate,");
    puts("     .run = run, .cleanup = cleanup},");
}

int main(int argc, char** argv) {
    if (argc != 2 || !freopen(argv[1], "w", stdout)) {
        fail("the plugins", "give the path of a file that can be written");
    }
    for (size_t i = 0; catalogue_at(i); i++) {
        print_directions(catalogue_at(i));
        print_names(catalogue_at(i));
        print_hints(catalogue_at(i));
    }
    puts("static const LADSPA_Descriptor descriptors[] = {");
    for (size_t i = 0; catalogue_at(i); i++) {
        print_descriptor(catalogue_at(i));
    }
    puts("};");
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
