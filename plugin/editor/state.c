#include "state.h"

bool is_dragging(const Editor* editor) {
    return editor->controls.grabbed != WIDGET_NONE;
}

Widget pointed_widget(const Editor* editor) {
    if (is_dragging(editor)) {
        return editor->controls.grabbed;
    }
    if (editor->menu.widget != WIDGET_NONE) {
        return editor->menu.widget;
    }
    return layout_widget_at(&editor->layout, editor->pointer.x, editor->pointer.y);
}

int pointed_choice(const Editor* editor, Widget widget) {
    if (widget == WIDGET_NONE ||
        (widget != editor->menu.widget && widget_kind(widget) != KIND_SEGMENTS)) {
        return -1;
    }
    return layout_choice_at(&editor->layout, widget,
                            port_choice_count(editor->controls.ports[widget]), editor->pointer.x,
                            editor->pointer.y);
}

void menu_open(Editor* editor, Widget widget) {
    editor->menu = (Menu){widget, (int)editor->controls.values[widget]};
}

void menu_close(Editor* editor, int choice) {
    if (choice >= 0) {
        controls_set(&editor->controls, editor->menu.widget, (float)choice);
    }
    editor->menu.widget = WIDGET_NONE;
}
