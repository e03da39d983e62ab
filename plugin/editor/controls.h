// The editor's controls and meters: their values, and what the host is told when they change.
#ifndef KALM_EDITOR_CONTROLS_H
#define KALM_EDITOR_CONTROLS_H

#include "description.h"
#include "host.h"

// In the order of the Tab key.
typedef enum {
    WIDGET_REDUCTION,
    WIDGET_DEREVERB,
    WIDGET_NOISE_TYPE,
    WIDGET_ESTIMATOR,
    WIDGET_KEEP_MUSIC,
    WIDGET_BLEED,
    WIDGET_LISTEN,
    WIDGET_BYPASS,
    WIDGET_LEARN,
    WIDGET_HOLD,
    WIDGET_CLEAR,
    WIDGET_TUNING,
    WIDGET_LOW_LATENCY,
    WIDGET_COUNT,
    WIDGET_NONE = WIDGET_COUNT,
} Widget;

typedef enum {
    KIND_KNOB,
    KIND_MENU,
    KIND_SEGMENTS,
    KIND_SWITCH,
    KIND_BUTTON,
} WidgetKind;

typedef enum {
    PULSE_NONE,
    PULSE_LOWERED, // the port was found on, and must be seen off before it can be turned on
    PULSE_RAISED,
} Pulse;

// Values are the widgets' own: Bypass is on where its port, `enabled`, is off.
typedef struct {
    const Plugin* plugin;
    EditorHost host;
    const Port* ports[WIDGET_COUNT];
    size_t numbers[WIDGET_COUNT]; // PLUGIN_MAX_PORTS where only the stereo plugin has the port
    float defaults[WIDGET_COUNT];
    float values[WIDGET_COUNT];
    Widget grabbed;
    Pulse clear_pulse;
    double pulse_age_s;
    float latency_frames; // NaN until the host says
    bool has_profile;
} Controls;

WidgetKind widget_kind(Widget widget);

void controls_init(Controls* controls, const Plugin* plugin, const float* defaults,
                   EditorHost host);
void controls_follow_host(Controls* controls, uint32_t port, float value);

// A grab lasts until the release. Without one, each change is a gesture of its own.
void controls_grab(Controls* controls, Widget widget);
void controls_release(Controls* controls);

// The value is clamped, and rounded to the widget's fine step.
void controls_set(Controls* controls, Widget widget, float value);
void controls_step(Controls* controls, Widget widget, int steps, bool is_fine);
void controls_reset(Controls* controls, Widget widget);

// Flips a switch, or presses Clear.
void controls_operate(Controls* controls, Widget widget);

// A widget that is not available cannot be worked.
bool controls_is_available(const Controls* controls, Widget widget);

// Why a widget does nothing with the others as they are, or NULL. It may be worked all the same.
const char* controls_why_idle(const Controls* controls, Widget widget);

// Lets time pass, which ends a press of Clear.
void controls_tick(Controls* controls, double elapsed_s);

// Ends every gesture at once.
void controls_let_go(Controls* controls);

#endif
