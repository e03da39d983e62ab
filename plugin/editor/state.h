// What an Editor is made of. Events change it, and describe.h reads it.
#ifndef KALM_EDITOR_STATE_H
#define KALM_EDITOR_STATE_H

#include "controls.h"
#include "layout.h"
#include "monitor.h"

typedef struct {
    double x; // in points; outside the window when the pointer has left
    double y;
    float dragged_value; // not rounded, so that slow moves add up
    Widget clicked;      // with its time and place, the first half of a double click
    double click_time_s;
    double click_x;
    double click_y;
} Pointer;

typedef struct {
    Widget widget;
    bool is_shown; // the keyboard was used more lately than the pointer
} Focus;

typedef struct {
    Widget widget; // WIDGET_NONE while shut
    int highlighted;
} Menu;

typedef struct Editor {
    Controls controls;
    Monitor monitor;
    Layout layout;
    Pointer pointer;
    Focus focus;
    Menu menu;
    double time_s; // NaN before the first tick
    struct Painter* painter;
} Editor;

bool is_dragging(const Editor* editor);

// The widget that is being dragged or has its menu open, or else the one under the pointer.
Widget pointed_widget(const Editor* editor);

// Among segments or in an open menu; else -1.
int pointed_choice(const Editor* editor, Widget widget);

void menu_open(Editor* editor, Widget widget);

// Shuts the menu, after setting its control to the choice unless that is -1.
void menu_close(Editor* editor, int choice);

#endif
