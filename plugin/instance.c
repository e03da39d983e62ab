#include "instance.h"

#include <math.h>

KalmStatus instance_init(Instance* instance, const Plugin* plugin, double rate_hz) {
    *instance = (Instance){.plugin = plugin};
    atomic_init(&instance->trigger_is_on, false);
    for (size_t i = 0; i < PLUGIN_MAX_PORTS; i++) {
        instance->seen[i] = NAN; // differs from every value
    }
    return plugin->engine->create(rate_hz, plugin->channel_count, &instance->engine);
}

void instance_destroy(Instance* instance) {
    instance->plugin->engine->destroy(instance->engine);
}

void instance_connect(Instance* instance, size_t index, float* buffer) {
    const Plugin* plugin = instance->plugin;
    const size_t first_input = plugin_base_port_count(plugin);
    const size_t first_output = first_input + plugin->channel_count;
    if (index < first_input) {
        instance->ports[index] = buffer;
    } else if (index < first_output) {
        instance->inputs[index - first_input] = buffer;
    } else if (index < first_output + plugin->channel_count) {
        instance->outputs[index - first_output] = buffer;
    }
}

static void send_trigger(Instance* instance, const Port* port, float value) {
    const bool is_on = value > 0.0F;
    if (!isnan(value) && is_on != atomic_load(&instance->trigger_is_on)) {
        atomic_store(&instance->trigger_is_on, is_on);
        instance->plugin->engine->set(instance->engine, port->id, value);
    }
}

static void send_controls(Instance* instance) {
    const Plugin* plugin = instance->plugin;
    const Port* port = NULL;
    for (size_t number = 0; (port = plugin_port(plugin, number)); number++) {
        if (port->is_meter || !instance->ports[number]) {
            continue;
        }
        const float value = *instance->ports[number];
        if (port->kind == PORT_TRIGGER) {
            send_trigger(instance, port, value);
        } else if (value != instance->seen[number]) {
            instance->seen[number] = value;
            plugin->engine->set(instance->engine, port->id, value);
        }
    }
}

static void write_meters(Instance* instance, bool latency_alone) {
    const Plugin* plugin = instance->plugin;
    const Port* port = NULL;
    for (size_t number = 0; (port = plugin_port(plugin, number)); number++) {
        if (!port->is_meter || !instance->ports[number]) {
            continue;
        }
        if (port->kind == PORT_LATENCY) {
            *instance->ports[number] = (float)plugin->engine->latency_frames(instance->engine);
        } else if (!latency_alone) {
            *instance->ports[number] = plugin->engine->meter(instance->engine, port->id);
        }
    }
}

// PipeWire reads the latency straight after this, before any run. No other port may be touched
// outside a run, so it is the latency of the controls that the last run saw.
void instance_activate(Instance* instance) {
    instance->plugin->engine->reset(instance->engine);
    write_meters(instance, true);
}

static void process(Instance* instance, size_t first_frame, size_t frame_count) {
    const float* inputs[KALM_MAX_CHANNELS] = {NULL};
    float* outputs[KALM_MAX_CHANNELS] = {NULL};
    for (unsigned channel = 0; channel < instance->plugin->channel_count; channel++) {
        if (!instance->inputs[channel] || !instance->outputs[channel]) {
            return;
        }
        inputs[channel] = instance->inputs[channel] + first_frame;
        outputs[channel] = instance->outputs[channel] + first_frame;
    }
    instance->plugin->engine->process(instance->engine, inputs, outputs, frame_count);
}

void instance_run(Instance* instance, size_t first_frame, size_t frame_count) {
    send_controls(instance);
    process(instance, first_frame, frame_count);
    write_meters(instance, false);
}

void instance_assume_trigger_on(Instance* instance) {
    atomic_store(&instance->trigger_is_on, true);
}
