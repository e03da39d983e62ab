#include "describe.h"

#include "wording.h"

#include <math.h>
#include <string.h>

static void describe_widgets(WidgetLook* looks, const Editor* editor) {
    const Controls* controls = &editor->controls;
    const Widget pointed = pointed_widget(editor);
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        WidgetLook* look = &looks[widget];
        look->value = controls->values[widget];
        look->is_available = controls_is_available(controls, widget);
        look->is_idle = controls_why_idle(controls, widget) != NULL;
        look->is_hovered = widget == pointed && look->is_available;
        look->is_focused = widget == editor->focus.widget && editor->focus.is_shown;
        look->hovered_choice = look->is_hovered && widget_kind(widget) == KIND_SEGMENTS
                                   ? pointed_choice(editor, widget)
                                   : -1;
    }
    looks[WIDGET_CLEAR].value = controls->clear_pulse != PULSE_NONE ? 1.0F : 0.0F;
}

static void describe_tones(ToneMarks* tones, const Monitor* monitor) {
    tones->count = monitor->tone_count;
    for (size_t i = 0; i < tones->count; i++) {
        ToneMark* mark = &tones->marks[i];
        mark->frequency_hz = roundf(monitor->tones[i].frequency_hz);
        word_tone(mark->label, sizeof mark->label, &monitor->tones[i]);
    }
}

void scene_describe(Scene* scene, const Editor* editor) {
    memset(scene, 0, sizeof *scene); // padding and the ends of strings too
    scene->spectrum = editor->monitor.spectrum;
    scene->levels = editor->monitor.levels;
    describe_tones(&scene->tones, &editor->monitor);
    describe_widgets(scene->widgets, editor);
    word_scene(scene, editor);
    const Menu* menu = &editor->menu;
    scene->menu.widget = menu->widget;
    if (menu->widget != WIDGET_NONE) {
        scene->menu.highlighted = menu->highlighted;
        scene->menu.chosen = (int)editor->controls.values[menu->widget];
    }
}
