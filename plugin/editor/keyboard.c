// What the keys do. The space bar is left to the host's transport.
#include "editor.h"
#include "state.h"

#include <math.h>

enum {
    STEPS_PER_PAGE = 5,
    STEPS_TO_THE_END = 1000,
};

// In a list, the keys that point down lead to later choices.
static int steps_of(EditorKey key, bool is_list) {
    const int up = is_list ? -1 : 1;
    switch (key) {
    case KEY_LEFT:
        return -1;
    case KEY_RIGHT:
        return 1;
    case KEY_UP:
        return up;
    case KEY_DOWN:
        return -up;
    case KEY_PAGE_UP:
        return up * STEPS_PER_PAGE;
    case KEY_PAGE_DOWN:
        return -up * STEPS_PER_PAGE;
    case KEY_HOME:
        return -STEPS_TO_THE_END;
    case KEY_END:
        return STEPS_TO_THE_END;
    default:
        return 0;
    }
}

static void move_focus(Editor* editor, bool is_backwards) {
    Widget widget = editor->focus.widget;
    if (widget == WIDGET_NONE) {
        widget = is_backwards ? 0 : WIDGET_COUNT - 1;
    }
    do {
        widget = (widget + (is_backwards ? WIDGET_COUNT - 1 : 1)) % WIDGET_COUNT;
    } while (!controls_is_available(&editor->controls, widget));
    editor->focus.widget = widget;
}

static void key_in_menu(Editor* editor, EditorKey key) {
    Menu* menu = &editor->menu;
    if (key == KEY_ENTER || key == KEY_ESCAPE) {
        menu_close(editor, key == KEY_ENTER ? menu->highlighted : -1);
    } else {
        const int last = port_choice_count(editor->controls.ports[menu->widget]) - 1;
        menu->highlighted = (int)fmin(fmax(menu->highlighted + steps_of(key, true), 0), last);
    }
}

static void key_on_widget(Editor* editor, Widget widget, EditorKey key, bool has_shift) {
    Controls* controls = &editor->controls;
    const WidgetKind kind = widget_kind(widget);
    if (key == KEY_ESCAPE) {
        editor->focus.widget = WIDGET_NONE;
    } else if (key == KEY_DELETE) {
        controls_reset(controls, widget);
    } else if (key != KEY_ENTER) {
        controls_step(controls, widget, steps_of(key, kind == KIND_MENU), has_shift);
    } else if (kind == KIND_MENU) {
        menu_open(editor, widget);
    } else if (kind == KIND_SWITCH || kind == KIND_BUTTON) {
        controls_operate(controls, widget);
    }
}

bool editor_key(Editor* editor, EditorKey key, bool has_shift) {
    if (editor->controls.grabbed != WIDGET_NONE) {
        return true;
    }
    if (key == KEY_TAB) {
        menu_close(editor, -1);
        move_focus(editor, has_shift);
    } else if (editor->menu.widget != WIDGET_NONE) {
        key_in_menu(editor, key);
    } else if (editor->focus.widget != WIDGET_NONE) {
        key_on_widget(editor, editor->focus.widget, key, has_shift);
    } else {
        return false;
    }
    editor->focus.is_shown = true;
    return true;
}
