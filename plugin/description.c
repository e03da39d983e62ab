#include "description.h"

bool port_is_switch(const Port* port) {
    return port->kind == PORT_SWITCH || port->kind == PORT_TRIGGER || port->kind == PORT_ENABLED;
}

const Port* plugin_port(const Plugin* plugin, size_t index) {
    if (index < plugin->control_count) {
        return &plugin->controls[index];
    }
    const size_t meter = index - plugin->control_count;
    return meter < plugin->meter_count ? &plugin->meters[meter] : NULL;
}

const AudioPort* plugin_audio_port(const Plugin* plugin, bool is_output, unsigned channel) {
    static const AudioPort mono[2] = {{"in", "Input"}, {"out", "Output"}};
    static const AudioPort stereo[2][2] = {
        {{"in_left", "Input left"}, {"in_right", "Input right"}},
        {{"out_left", "Output left"}, {"out_right", "Output right"}},
    };
    return plugin->channel_count == 1 ? &mono[is_output] : &stereo[is_output][channel];
}

KalmStatus plugin_defaults(const Plugin* plugin, float defaults[PLUGIN_MAX_CONTROLS]) {
    const double any_rate_hz = 48000.0;
    void* engine = NULL;
    const KalmStatus status = plugin->engine->create(any_rate_hz, plugin->channel_count, &engine);
    if (status != KALM_OK) {
        return status;
    }
    for (size_t i = 0; i < plugin->control_count; i++) {
        defaults[i] = plugin->engine->get(engine, plugin->controls[i].id);
    }
    plugin->engine->destroy(engine);
    return KALM_OK;
}
