#include "description.h"

#include <string.h>

bool port_is_switch(const Port* port) {
    return port->kind == PORT_SWITCH || port->kind == PORT_TRIGGER || port->kind == PORT_ENABLED;
}

const char* unit_label(PortUnit unit) {
    static const char* const labels[] = {
        [UNIT_NONE] = "", [UNIT_DB] = "dB", [UNIT_PERCENT] = "%",
        [UNIT_MS] = "ms", [UNIT_HZ] = "Hz", [UNIT_FRAMES] = "frames",
    };
    return labels[unit];
}

int port_choice_count(const Port* port) {
    int count = 0;
    while (port->choices[count].label) {
        count++;
    }
    return count;
}

size_t plugin_base_port_count(const Plugin* plugin) {
    return plugin->control_count - plugin->appended_control_count + plugin->meter_count -
           plugin->appended_meter_count;
}

const Port* plugin_port(const Plugin* plugin, size_t number) {
    const size_t base_control_count = plugin->control_count - plugin->appended_control_count;
    const size_t base_meter_count = plugin->meter_count - plugin->appended_meter_count;
    if (number < base_control_count) {
        return &plugin->controls[number];
    }
    if (number < base_control_count + base_meter_count) {
        return &plugin->meters[number - base_control_count];
    }
    if (number < plugin->control_count + base_meter_count) {
        return &plugin->controls[number - base_meter_count];
    }
    const size_t meter = number - plugin->control_count;
    return meter < plugin->meter_count ? &plugin->meters[meter] : NULL;
}

size_t plugin_find_port(const Plugin* plugin, const char* symbol) {
    for (size_t number = 0; plugin_port(plugin, number); number++) {
        if (strcmp(plugin_port(plugin, number)->symbol, symbol) == 0) {
            return number;
        }
    }
    return PLUGIN_MAX_PORTS;
}

const AudioPort* plugin_audio_port(const Plugin* plugin, bool is_output, unsigned channel) {
    static const AudioPort mono[2] = {{"in", "Input"}, {"out", "Output"}};
    static const AudioPort stereo[2][2] = {
        {{"in_left", "Input left"}, {"in_right", "Input right"}},
        {{"out_left", "Output left"}, {"out_right", "Output right"}},
    };
    return plugin->channel_count == 1 ? &mono[is_output] : &stereo[is_output][channel];
}

KalmStatus plugin_defaults(const Plugin* plugin, float defaults[PLUGIN_MAX_PORTS]) {
    const double any_rate_hz = 48000.0;
    void* engine = NULL;
    const KalmStatus status = plugin->engine->create(any_rate_hz, plugin->channel_count, &engine);
    if (status != KALM_OK) {
        return status;
    }
    for (size_t number = 0; plugin_port(plugin, number); number++) {
        const Port* port = plugin_port(plugin, number);
        defaults[number] = port->is_meter ? port->minimum : plugin->engine->get(engine, port->id);
    }
    plugin->engine->destroy(engine);
    return KALM_OK;
}
