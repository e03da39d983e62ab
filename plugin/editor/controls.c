#include "controls.h"

#include "catalogue.h"

#include <math.h>

static const struct {
    const char* symbol;
    WidgetKind kind;
    float step;
    float fine_steps_per_unit;
} widgets[WIDGET_COUNT] = {
    [WIDGET_REDUCTION] = {"reduction", KIND_KNOB, 1, 10},
    [WIDGET_DEREVERB] = {"dereverb", KIND_KNOB, 5, 1},
    [WIDGET_NOISE_TYPE] = {"noise_type", KIND_MENU, 1, 1},
    [WIDGET_ESTIMATOR] = {"estimator", KIND_SEGMENTS, 1, 1},
    [WIDGET_KEEP_MUSIC] = {"keep_music", KIND_SWITCH, 1, 1},
    [WIDGET_BLEED] = {"bleed", KIND_SWITCH, 1, 1},
    [WIDGET_LISTEN] = {"listen", KIND_SWITCH, 1, 1},
    [WIDGET_BYPASS] = {"enabled", KIND_SWITCH, 1, 1},
    [WIDGET_LEARN] = {"learn", KIND_SWITCH, 1, 1},
    [WIDGET_HOLD] = {"hold_profile", KIND_SWITCH, 1, 1},
    [WIDGET_CLEAR] = {"clear_profile", KIND_BUTTON, 1, 1},
    [WIDGET_TUNING] = {"tuning", KIND_KNOB, 5, 1},
    [WIDGET_LOW_LATENCY] = {"low_latency", KIND_SWITCH, 1, 1},
};

// The plugin reads its ports once a block, and a host's longest blocks are about half of this.
static const double pulse_length_s = 0.4;

WidgetKind widget_kind(Widget widget) {
    return widgets[widget].kind;
}

static uint32_t port_number(const Controls* controls, Widget widget) {
    return (uint32_t)controls->numbers[widget];
}

static bool has_port(const Controls* controls, Widget widget) {
    return controls->numbers[widget] < PLUGIN_MAX_PORTS;
}

static float clamped(const Port* port, float value) {
    return fminf(fmaxf(value, port->minimum), port->maximum);
}

// Reads a port as the plugin does.
static float shown_value(const Port* port, float value) {
    if (port_is_switch(port)) {
        return (value > 0.0F) != (port->kind == PORT_ENABLED) ? 1.0F : 0.0F;
    }
    return clamped(port, port->kind == PORT_CONTINUOUS ? value : roundf(value));
}

void controls_init(Controls* controls, const Plugin* plugin, const float* defaults,
                   EditorHost host) {
    *controls =
        (Controls){.plugin = plugin, .host = host, .grabbed = WIDGET_NONE, .latency_frames = NAN};
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        const char* symbol = widgets[widget].symbol;
        const Port* port = plugin_port(&stereo_plugin, plugin_find_port(&stereo_plugin, symbol));
        controls->ports[widget] = port;
        controls->numbers[widget] = plugin_find_port(plugin, symbol);
        if (has_port(controls, widget)) {
            controls->defaults[widget] = shown_value(port, defaults[controls->numbers[widget]]);
        }
        controls->values[widget] = controls->defaults[widget];
    }
}

static void follow_meter(Controls* controls, const Port* meter, float value) {
    if (meter->kind == PORT_LATENCY) {
        controls->latency_frames = clamped(meter, value);
    } else if (meter->id == KALM_METER_HAS_PROFILE) {
        controls->has_profile = value > 0.0F;
    }
}

void controls_follow_host(Controls* controls, uint32_t port, float value) {
    const Port* described = plugin_port(controls->plugin, port);
    if (isnan(value) || !described) {
        return;
    }
    if (described->is_meter) {
        follow_meter(controls, described, value);
    }
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        if (port == port_number(controls, widget)) {
            controls->values[widget] = shown_value(controls->ports[widget], value);
        }
    }
}

static void send_grab(const Controls* controls, Widget widget, bool is_grabbed) {
    controls->host.grab_control(controls->host.context, port_number(controls, widget), is_grabbed);
}

void controls_grab(Controls* controls, Widget widget) {
    controls_release(controls);
    controls->grabbed = widget;
    send_grab(controls, widget, true);
}

void controls_release(Controls* controls) {
    if (controls->grabbed != WIDGET_NONE) {
        send_grab(controls, controls->grabbed, false);
        controls->grabbed = WIDGET_NONE;
    }
}

static void send(Controls* controls, Widget widget, float value) {
    const bool is_inverted = controls->ports[widget]->kind == PORT_ENABLED;
    const bool is_own_gesture = controls->grabbed != widget;
    controls->values[widget] = value;
    if (is_own_gesture) {
        send_grab(controls, widget, true);
    }
    controls->host.set_control(controls->host.context, port_number(controls, widget),
                               is_inverted ? 1.0F - value : value);
    if (is_own_gesture) {
        send_grab(controls, widget, false);
    }
}

void controls_set(Controls* controls, Widget widget, float value) {
    const float per_unit = widgets[widget].fine_steps_per_unit;
    const float allowed = clamped(controls->ports[widget], roundf(value * per_unit) / per_unit);
    if (allowed != controls->values[widget] && widget_kind(widget) != KIND_BUTTON &&
        has_port(controls, widget)) {
        send(controls, widget, allowed);
    }
}

void controls_step(Controls* controls, Widget widget, int steps, bool is_fine) {
    const float step = is_fine ? 1.0F / widgets[widget].fine_steps_per_unit : widgets[widget].step;
    controls_set(controls, widget, controls->values[widget] + (float)steps * step);
}

void controls_reset(Controls* controls, Widget widget) {
    controls_set(controls, widget, controls->defaults[widget]);
}

bool controls_is_available(const Controls* controls, Widget widget) {
    return has_port(controls, widget) && (widget != WIDGET_CLEAR || controls->has_profile);
}

const char* controls_why_idle(const Controls* controls, Widget widget) {
    const float estimator = controls->values[WIDGET_ESTIMATOR];
    if (!has_port(controls, widget)) {
        return "needs the stereo plugin";
    }
    if (widget == WIDGET_KEEP_MUSIC && estimator == KALM_ESTIMATOR_STATISTICAL) {
        return "does nothing with Statistical";
    }
    if (widget == WIDGET_ESTIMATOR && estimator == KALM_ESTIMATOR_LOOK_AHEAD &&
        controls->values[WIDGET_LOW_LATENCY] > 0.0F) {
        return "is Learned while Low latency is on";
    }
    return NULL;
}

static void set_pulse(Controls* controls, Pulse pulse) {
    controls->clear_pulse = pulse;
    controls->pulse_age_s = 0.0;
    send(controls, WIDGET_CLEAR, pulse == PULSE_RAISED ? 1.0F : 0.0F);
}

void controls_operate(Controls* controls, Widget widget) {
    if (widget != WIDGET_CLEAR) {
        controls_set(controls, widget, 1.0F - controls->values[widget]);
    } else if (controls_is_available(controls, widget) && controls->clear_pulse == PULSE_NONE) {
        set_pulse(controls, controls->values[widget] > 0.0F ? PULSE_LOWERED : PULSE_RAISED);
    }
}

void controls_tick(Controls* controls, double elapsed_s) {
    controls->pulse_age_s += elapsed_s;
    if (controls->clear_pulse != PULSE_NONE && controls->pulse_age_s >= pulse_length_s) {
        set_pulse(controls, controls->clear_pulse == PULSE_LOWERED ? PULSE_RAISED : PULSE_NONE);
    }
}

void controls_let_go(Controls* controls) {
    controls_release(controls);
    if (controls->clear_pulse == PULSE_RAISED) {
        set_pulse(controls, PULSE_NONE);
    }
}
