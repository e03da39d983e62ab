#include "layout.h"

#include <math.h>

enum {
    MARGIN = 14,
    GAP = 8,
    PADDING = 12,
    HEADER_HEIGHT = 44,
    AXIS_WIDTH = 44,
    AXIS_HEIGHT = 22,
    LINE_HEIGHT = 18,
    PANEL_HEIGHT = 158,
    BUTTON_HEIGHT = 28,
    MENU_ROW_HEIGHT = 22,
    MENU_PADDING = 4,
    HELP_HEIGHT = 36,
};

static double right_of(Box box) {
    return box.x + box.width;
}

static double bottom_of(Box box) {
    return box.y + box.height;
}

// One of `count` equal parts, side by side.
static Box column(Box row, int index, int count, double gap) {
    const double pitch = (row.width + gap) / count;
    const double left = round(index * pitch);
    return (Box){row.x + left, row.y, round((index + 1) * pitch) - gap - left, row.height};
}

static void place_graphs(Layout* layout, double bottom) {
    const double left = MARGIN + AXIS_WIDTH;
    const double width = layout->window.width - MARGIN - left;
    const double bar_height = 8;
    layout->tones = (Box){left, HEADER_HEIGHT, width, LINE_HEIGHT};
    layout->music = (Box){left, bottom - AXIS_HEIGHT - 2 - bar_height, width, bar_height};
    layout->speech = (Box){left, layout->music.y - 4 - bar_height, width, bar_height};

    const double top = bottom_of(layout->tones);
    const double between = AXIS_HEIGHT + LINE_HEIGHT + 4;
    const double shared_height = layout->speech.y - 4 - top - between;
    layout->spectrum = (Box){left, top, width, round(0.74 * shared_height)};
    layout->levels = (Box){left, bottom_of(layout->spectrum) + between, width,
                           shared_height - layout->spectrum.height};

    const double heading_y = layout->levels.y - LINE_HEIGHT - 3;
    const double readouts_width = 320;
    layout->level_heading = (Box){left, heading_y, width - readouts_width, LINE_HEIGHT};
    layout->readouts = (Box){left + width - readouts_width, heading_y, readouts_width, LINE_HEIGHT};
}

static Box button_row(Box panel) {
    return (Box){panel.x + PADDING, bottom_of(panel) - PADDING - BUTTON_HEIGHT,
                 panel.width - 2 * PADDING, BUTTON_HEIGHT};
}

static void place_main_controls(Layout* layout) {
    const Box panel = layout->main_panel;
    Box* widgets = layout->widgets;
    widgets[WIDGET_REDUCTION] = (Box){panel.x + 6, panel.y + 6, 148, panel.height - 12};
    const double left = right_of(widgets[WIDGET_REDUCTION]) + GAP;
    const double right = right_of(panel) - PADDING;
    widgets[WIDGET_DEREVERB] = (Box){left, panel.y + 6, 92, 100};
    const double lists_left = right_of(widgets[WIDGET_DEREVERB]) + GAP;
    widgets[WIDGET_NOISE_TYPE] = (Box){lists_left, panel.y + 28, right - lists_left, 26};
    widgets[WIDGET_ESTIMATOR] = (Box){lists_left, panel.y + 81, right - lists_left, 26};
    layout->delay = column(layout_caption(layout, WIDGET_ESTIMATOR), 1, 2, 0);

    // Each switch gets room in proportion to its label.
    static const double share_ends[] = {0.275, 0.59, 0.785, 1.0};
    double start = left;
    for (Widget widget = WIDGET_KEEP_MUSIC; widget <= WIDGET_BYPASS; widget++) {
        const double end =
            left + round(share_ends[widget - WIDGET_KEEP_MUSIC] * (right + GAP - left));
        widgets[widget] = (Box){start, button_row(panel).y, end - GAP - start, BUTTON_HEIGHT};
        start = end;
    }
}

static void place_profile_controls(Layout* layout) {
    const Box panel = layout->profile_panel;
    const Box buttons = button_row(panel);
    layout->profile_state = (Box){buttons.x, panel.y + 28, buttons.width, 26};
    layout->profile_hint = (Box){buttons.x, panel.y + 56, buttons.width, 54};
    const double longer = 24; // the room that its label needs beyond the others'
    const Box rest = {buttons.x + longer, buttons.y, buttons.width - longer, buttons.height};
    layout->widgets[WIDGET_LEARN] = buttons;
    layout->widgets[WIDGET_LEARN].width = longer + column(rest, 0, 3, GAP).width;
    layout->widgets[WIDGET_HOLD] = column(rest, 1, 3, GAP);
    layout->widgets[WIDGET_CLEAR] = column(rest, 2, 3, GAP);
}

static void place_controls(Layout* layout, double top) {
    const double spare = layout->window.width - EDITOR_LEAST_WIDTH;
    layout->main_panel = (Box){MARGIN, top, 524 + round(0.55 * spare), PANEL_HEIGHT};
    layout->profile_panel =
        (Box){right_of(layout->main_panel) + GAP, top, 232 + round(0.35 * spare), PANEL_HEIGHT};
    place_main_controls(layout);
    place_profile_controls(layout);

    const double left = right_of(layout->profile_panel) + GAP;
    const double width = layout->window.width - MARGIN - left;
    layout->widgets[WIDGET_TUNING] = (Box){left, top + 6, width, 100};
    layout->widgets[WIDGET_LOW_LATENCY] =
        (Box){left, button_row(layout->profile_panel).y, width, BUTTON_HEIGHT};
}

Layout layout_for(int width_pixels, int height_pixels, double host_scale) {
    const double scale = fmin(host_scale, fmin((double)width_pixels / EDITOR_LEAST_WIDTH,
                                               (double)height_pixels / EDITOR_LEAST_HEIGHT));
    const double width = width_pixels / scale;
    const double height = height_pixels / scale;
    const double legend_width = 420;
    Layout layout = {.scale = scale, .window = {0, 0, width, height}};
    layout.title = (Box){MARGIN, 10, 76, 26};
    layout.legend = (Box){width - MARGIN - legend_width, 10, legend_width, 26};
    layout.status = (Box){right_of(layout.title), 10, layout.legend.x - right_of(layout.title), 26};
    layout.help = (Box){MARGIN, height - HELP_HEIGHT + 4, width - 2 * MARGIN, HELP_HEIGHT - 6};
    const double controls_top = floor(height) - HELP_HEIGHT - PANEL_HEIGHT;
    place_graphs(&layout, controls_top);
    place_controls(&layout, controls_top);
    return layout;
}

Box layout_caption(const Layout* layout, Widget widget) {
    const Box box = layout->widgets[widget];
    return (Box){box.x, box.y - 3 - LINE_HEIGHT, box.width, LINE_HEIGHT};
}

Box layout_menu(const Layout* layout, Widget widget, int choice_count) {
    const Box box = layout->widgets[widget];
    const double height = choice_count * MENU_ROW_HEIGHT + 2 * MENU_PADDING;
    return (Box){box.x, box.y - 3 - height, box.width, height};
}

Box layout_choice(const Layout* layout, Widget widget, int choice_count, int choice) {
    if (widget_kind(widget) == KIND_SEGMENTS) {
        return column(layout->widgets[widget], choice, choice_count, 0);
    }
    const Box list =
        box_inset(layout_menu(layout, widget, choice_count), MENU_PADDING, MENU_PADDING);
    return (Box){list.x, list.y + choice * MENU_ROW_HEIGHT, list.width, MENU_ROW_HEIGHT};
}

Widget layout_widget_at(const Layout* layout, double x, double y) {
    Widget widget = 0;
    while (widget < WIDGET_COUNT && !box_contains(layout->widgets[widget], x, y)) {
        widget++;
    }
    return widget;
}

int layout_choice_at(const Layout* layout, Widget widget, int choice_count, double x, double y) {
    int choice = choice_count - 1;
    while (choice >= 0 &&
           !box_contains(layout_choice(layout, widget, choice_count, choice), x, y)) {
        choice--;
    }
    return choice;
}

PixelBox layout_pixels(const Layout* layout, Box box) {
    const int x = (int)lrint(box.x * layout->scale);
    const int y = (int)lrint(box.y * layout->scale);
    return (PixelBox){x, y, (int)lrint(right_of(box) * layout->scale) - x,
                      (int)lrint(bottom_of(box) * layout->scale) - y};
}

bool box_contains(Box box, double x, double y) {
    return x >= box.x && x < right_of(box) && y >= box.y && y < bottom_of(box);
}

Box box_inset(Box box, double across, double down) {
    return (Box){box.x + across, box.y + down, box.width - 2 * across, box.height - 2 * down};
}
