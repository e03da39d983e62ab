#include "parameters.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Port* port_of(const clap_plugin_t* plugin, clap_id id) {
    return plugin_port(processor_plugin(instance_of(plugin)->processor), id);
}

static uint32_t count(const clap_plugin_t* plugin) {
    const Plugin* described = processor_plugin(instance_of(plugin)->processor);
    return (uint32_t)(described->control_count + described->meter_count);
}

static bool get_info(const clap_plugin_t* plugin, uint32_t index, clap_param_info_t* info) {
    const Processor* processor = instance_of(plugin)->processor;
    const Port* port = port_of(plugin, index);
    if (!port) {
        return false;
    }
    const bool is_bypass = port->kind == PORT_ENABLED;
    *info = (clap_param_info_t){
        .id = index,
        .flags = (port->is_meter ? CLAP_PARAM_IS_READONLY : CLAP_PARAM_IS_AUTOMATABLE) |
                 (port->kind == PORT_CONTINUOUS ? 0 : CLAP_PARAM_IS_STEPPED) |
                 (is_bypass ? CLAP_PARAM_IS_BYPASS : 0),
        .min_value = port->minimum,
        .max_value = port->maximum,
        .default_value =
            processor_flip_bypass(processor, index, processor_defaults(processor)[index]),
    };
    snprintf(info->name, sizeof info->name, "%s", is_bypass ? "Bypass" : port->name);
    return true;
}

static bool get_value(const clap_plugin_t* plugin, clap_id id, double* value) {
    const Processor* processor = instance_of(plugin)->processor;
    *value = processor_flip_bypass(processor, id, processor_get(processor, id));
    return port_of(plugin, id) != NULL;
}

static double allowed_value(const Port* port, double value) {
    return fmin(fmax(port->kind == PORT_CONTINUOUS ? value : round(value), port->minimum),
                port->maximum);
}

// NULL for a port whose values are numbers.
static const ScalePoint* labels_of(const Port* port) {
    static const ScalePoint switch_labels[] = {{0, "Off"}, {1, "On"}, {0, NULL}};
    return port_is_switch(port) ? switch_labels : port->choices;
}

static bool value_to_text(const clap_plugin_t* plugin, clap_id id, double value, char* text,
                          uint32_t size) {
    const Port* port = port_of(plugin, id);
    if (!port || size == 0) {
        return false;
    }
    value = allowed_value(port, value);
    if (labels_of(port)) {
        snprintf(text, size, "%s", labels_of(port)[(int)value].label);
    } else {
        snprintf(text, size, "%.*f %s", port->unit == UNIT_DB ? 1 : 0, value,
                 unit_label(port->unit));
    }
    return true;
}

static bool text_to_value(const clap_plugin_t* plugin, clap_id id, const char* text,
                          double* value) {
    const Port* port = port_of(plugin, id);
    if (!port) {
        return false;
    }
    for (const ScalePoint* point = labels_of(port); point && point->label; point++) {
        if (strcmp(point->label, text) == 0) {
            *value = point->value;
            return true;
        }
    }
    char* rest = NULL;
    const double number = strtod(text, &rest);
    *value = allowed_value(port, number);
    return rest != text && !isnan(number);
}

// NULL for any other event. Types are numbered anew in each namespace.
static const clap_event_param_value_t* as_value(const clap_event_header_t* event) {
    const bool is_value = event && event->space_id == CLAP_CORE_EVENT_SPACE_ID &&
                          event->type == CLAP_EVENT_PARAM_VALUE &&
                          event->size >= sizeof(clap_event_param_value_t);
    return is_value ? (const clap_event_param_value_t*)event : NULL;
}

static void take_value(ClapInstance* self, const clap_event_param_value_t* event) {
    const Port* port = port_of(&self->clap, event->param_id);
    if (port && !isnan(event->value)) {
        const float value = (float)allowed_value(port, event->value);
        processor_set(self->processor, event->param_id,
                      processor_flip_bypass(self->processor, event->param_id, value));
    }
}

static uint32_t run_part(ClapInstance* self, float* const* inputs, float* const* outputs,
                         uint32_t start, uint32_t end) {
    const float* part_inputs[KALM_MAX_CHANNELS] = {NULL};
    float* part_outputs[KALM_MAX_CHANNELS] = {NULL};
    for (unsigned i = 0; start < end && i < processor_plugin(self->processor)->channel_count; i++) {
        part_inputs[i] = inputs[i] + start;
        part_outputs[i] = outputs[i] + start;
    }
    return processor_run(self->processor, part_inputs, part_outputs, end - start);
}

static void send_meters(ClapInstance* self, uint32_t frame, const clap_output_events_t* out) {
    for (clap_id id = 0; port_of(&self->clap, id); id++) {
        const float value = processor_get(self->processor, id);
        if (port_of(&self->clap, id)->is_meter && value != self->sent_meters[id] &&
            send_value(self->processor, id, frame, out)) {
            self->sent_meters[id] = value;
        }
    }
}

void run_with_events(ClapInstance* self, float* const* inputs, float* const* outputs,
                     uint32_t frame_count, const clap_input_events_t* in,
                     const clap_output_events_t* out) {
    edits_send(&self->edits, self->processor, out);
    uint32_t done = 0;
    const uint32_t event_count = in->size(in);
    for (uint32_t i = 0; i < event_count; i++) {
        const clap_event_param_value_t* event = as_value(in->get(in, i));
        if (!event) {
            continue;
        }
        const uint32_t frame = event->header.time < frame_count ? event->header.time : frame_count;
        if (frame > done) {
            run_part(self, inputs, outputs, done, frame);
            done = frame;
        }
        take_value(self, event);
        // A press counts even if its release comes on the same frame.
        const Port* port = port_of(&self->clap, event->param_id);
        if (port && port->kind == PORT_TRIGGER) {
            run_part(self, inputs, outputs, done, done);
        }
    }
    const uint32_t latency_frames = run_part(self, inputs, outputs, done, frame_count);
    send_meters(self, frame_count > 0 ? frame_count - 1 : 0, out);
    // CLAP lets a plugin announce a latency only as it is activated.
    if (latency_frames != self->latency_frames && self->may_ask_for_restart) {
        self->may_ask_for_restart = false;
        self->host->request_restart(self->host);
    }
}

static void flush(const clap_plugin_t* plugin, const clap_input_events_t* in,
                  const clap_output_events_t* out) {
    run_with_events(instance_of(plugin), NULL, NULL, 0, in, out);
}

const clap_plugin_params_t parameters_extension = {count,         get_info,      get_value,
                                                   value_to_text, text_to_value, flush};
