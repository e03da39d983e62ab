// Where everything is, in points: pixels at scale 1.
#ifndef KALM_EDITOR_LAYOUT_H
#define KALM_EDITOR_LAYOUT_H

#include "controls.h"
#include "pixels.h"

typedef struct {
    double x;
    double y;
    double width;
    double height;
} Box;

typedef struct {
    double scale; // pixels a point
    Box window;
    Box title;
    Box status;
    Box legend;

    Box tones;
    Box spectrum;
    Box level_heading;
    Box readouts;
    Box levels;
    Box speech;
    Box music;

    Box main_panel;
    Box profile_panel;
    Box widgets[WIDGET_COUNT];
    Box delay;
    Box profile_state;
    Box profile_hint;
    Box help;
} Layout;

Layout layout_for(int width_pixels, int height_pixels, double host_scale);

// The line of text over a menu or segments.
Box layout_caption(const Layout* layout, Widget widget);

// The list of an open menu, and a choice in that list or among segments.
Box layout_menu(const Layout* layout, Widget widget, int choice_count);
Box layout_choice(const Layout* layout, Widget widget, int choice_count, int choice);

// WIDGET_NONE or -1 where there is none.
Widget layout_widget_at(const Layout* layout, double x, double y);
int layout_choice_at(const Layout* layout, Widget widget, int choice_count, double x, double y);

// Boxes that touch get pixels that touch.
PixelBox layout_pixels(const Layout* layout, Box box);

bool box_contains(Box box, double x, double y);
Box box_inset(Box box, double across, double down);

#endif
