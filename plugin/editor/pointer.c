// What the mouse does.
#include "editor.h"
#include "state.h"

#include <math.h>

static const double double_click_s = 0.4;
static const double click_slack_points = 3.0;
static const double drag_points_per_range = 200.0;
static const double fine_drag_share = 0.1;

static void drag(Editor* editor, double points) {
    const Widget widget = editor->controls.grabbed;
    const Port* port = editor->controls.ports[widget];
    const double value = editor->pointer.dragged_value +
                         points * (port->maximum - port->minimum) / drag_points_per_range;
    editor->pointer.dragged_value = (float)fmin(fmax(value, port->minimum), port->maximum);
    controls_set(&editor->controls, widget, editor->pointer.dragged_value);
}

void editor_move(Editor* editor, PointerEvent event) {
    Pointer* pointer = &editor->pointer;
    const double right = event.x / editor->layout.scale - pointer->x;
    const double up = pointer->y - event.y / editor->layout.scale;
    pointer->x = event.x / editor->layout.scale;
    pointer->y = event.y / editor->layout.scale;
    if (right == 0.0 && up == 0.0) {
        return;
    }
    editor->focus.is_shown = false;
    if (is_dragging(editor)) {
        drag(editor, (right + up) * (event.has_shift ? fine_drag_share : 1.0));
        // A quick second drag is not a double click.
        if (hypot(pointer->x - pointer->click_x, pointer->y - pointer->click_y) >
            click_slack_points) {
            pointer->clicked = WIDGET_NONE;
        }
    } else if (pointed_choice(editor, editor->menu.widget) >= 0) {
        editor->menu.highlighted = pointed_choice(editor, editor->menu.widget);
    }
}

// Switches and segments act on every click, so a second one means nothing more to them.
static bool note_click(Pointer* pointer, Widget widget, double time_s) {
    const bool is_second =
        widget == pointer->clicked && fabs(time_s - pointer->click_time_s) < double_click_s;
    const bool can_be_first =
        !is_second && widget != WIDGET_NONE &&
        (widget_kind(widget) == KIND_KNOB || widget_kind(widget) == KIND_MENU);
    pointer->clicked = can_be_first ? widget : WIDGET_NONE;
    pointer->click_time_s = time_s;
    pointer->click_x = pointer->x;
    pointer->click_y = pointer->y;
    return is_second && widget != WIDGET_NONE;
}

static void press_widget(Editor* editor, Widget widget) {
    Controls* controls = &editor->controls;
    switch (widget_kind(widget)) {
    case KIND_KNOB:
        editor->pointer.dragged_value = controls->values[widget];
        controls_grab(controls, widget);
        break;
    case KIND_MENU:
        menu_open(editor, widget);
        break;
    case KIND_SEGMENTS:
        controls_set(controls, widget, (float)pointed_choice(editor, widget));
        break;
    case KIND_SWITCH:
    case KIND_BUTTON:
        controls_operate(controls, widget);
        break;
    }
}

void editor_press(Editor* editor, PointerEvent event) {
    controls_release(&editor->controls);
    editor_move(editor, event);
    const Widget widget = layout_widget_at(&editor->layout, editor->pointer.x, editor->pointer.y);
    const bool is_double_click = note_click(&editor->pointer, widget, event.time_s);
    if (editor->menu.widget != WIDGET_NONE) {
        menu_close(editor, pointed_choice(editor, editor->menu.widget));
        if (!is_double_click) {
            editor->pointer.clicked = WIDGET_NONE;
            return;
        }
    }
    editor->focus = (Focus){widget, false};
    if (widget == WIDGET_NONE) {
        return;
    }
    if (is_double_click || event.has_ctrl) {
        controls_reset(&editor->controls, widget);
    } else {
        press_widget(editor, widget);
    }
}

void editor_release(Editor* editor, PointerEvent event) {
    editor_move(editor, event);
    controls_release(&editor->controls);
    const int choice = pointed_choice(editor, editor->menu.widget);
    if (choice >= 0) {
        menu_close(editor, choice);
    }
}

void editor_scroll(Editor* editor, PointerEvent event, int steps) {
    editor_move(editor, event);
    const Widget widget = pointed_widget(editor);
    if (widget == WIDGET_NONE || is_dragging(editor) || widget_kind(widget) == KIND_SWITCH) {
        return;
    }
    // A list runs downwards.
    const bool is_list = widget_kind(widget) == KIND_MENU;
    controls_step(&editor->controls, widget, is_list ? -steps : steps, event.has_shift);
    if (widget == editor->menu.widget) {
        menu_open(editor, widget);
    }
}

void editor_leave(Editor* editor) {
    if (!is_dragging(editor)) {
        editor->pointer.x = -1.0;
        editor->pointer.y = -1.0;
    }
}
