#include "paint_widgets.h"

#include "graph/palette.h"
#include "pen.h"
#include "wording.h"

#include <math.h>
#include <stdio.h>

static const double corner_radius = 4;
static const double dial_start = 0.375 * TURN_RADIANS;
static const double dial_sweep = 0.75 * TURN_RADIANS;

typedef struct {
    double x;
    double y;
    double radius;
    double track_width;
    uint32_t colour;
} Dial;

static bool is_in_background(Widget widget) {
    return widget == WIDGET_TUNING || widget == WIDGET_LOW_LATENCY;
}

uint32_t widget_ground(Widget widget) {
    return is_in_background(widget) ? COLOUR_WINDOW : COLOUR_PANEL;
}

static uint32_t face_colour(bool is_hovered) {
    return is_hovered ? COLOUR_CONTROL_HOVERED : COLOUR_CONTROL;
}

static void stroke_track(cairo_t* cr, Dial dial, double share, uint32_t colour) {
    cairo_new_path(cr);
    cairo_arc(cr, dial.x, dial.y, dial.radius, dial_start, dial_start + share * dial_sweep);
    cairo_set_line_width(cr, dial.track_width);
    pen_colour(cr, colour);
    cairo_stroke(cr);
}

static void paint_dial(cairo_t* cr, Dial dial, const Port* port, const WidgetLook* look) {
    const double share = (look->value - port->minimum) / (port->maximum - port->minimum);
    stroke_track(cr, dial, 1.0, COLOUR_PLOT);
    stroke_track(cr, dial, share, dial.colour);
    const double cap = dial.radius - dial.track_width / 2 - 4;
    pen_fill(cr, (Box){dial.x - cap, dial.y - cap, 2 * cap, 2 * cap}, cap,
             face_colour(look->is_hovered));

    const double angle = dial_start + share * dial_sweep;
    const double outer = dial.radius + dial.track_width / 2;
    cairo_move_to(cr, dial.x + (cap - 7) * cos(angle), dial.y + (cap - 7) * sin(angle));
    cairo_line_to(cr, dial.x + outer * cos(angle), dial.y + outer * sin(angle));
    cairo_set_line_width(cr, 1.5 + dial.track_width / 5);
    pen_colour(cr, COLOUR_TEXT);
    cairo_stroke(cr);
}

static void paint_large_knob(cairo_t* cr, Box box, const Port* port, const WidgetLook* look) {
    const Dial dial = {box.x + box.width / 2, box.y + 85, 55, 8, COLOUR_OUTPUT};
    const TextStyle small = {10.5, COLOUR_LABEL, ALIGN_CENTRE, false};
    char text[16];
    pen_text(cr, (Box){box.x, box.y + 1, box.width, 18}, port->name,
             (TextStyle){14, COLOUR_TEXT, ALIGN_CENTRE, true});
    paint_dial(cr, dial, port, look);
    word_value(text, sizeof text, port, look->value);
    pen_text(cr, (Box){dial.x - 36, dial.y - 18, 72, 30}, text,
             (TextStyle){25, COLOUR_TEXT, ALIGN_CENTRE, true});
    pen_text(cr, (Box){dial.x - 20, dial.y + 13, 40, 16}, unit_label(port->unit),
             (TextStyle){13, COLOUR_LABEL, ALIGN_CENTRE, false});
    word_number(text, sizeof text, port->minimum, "");
    pen_text(cr, (Box){dial.x - 58, dial.y + 46, 30, 12}, text, small);
    word_number(text, sizeof text, port->maximum, "");
    pen_text(cr, (Box){dial.x + 28, dial.y + 46, 30, 12}, text, small);
}

static void paint_small_knob(cairo_t* cr, Box box, Widget widget, const Port* port,
                             const WidgetLook* look) {
    const bool is_prominent = !is_in_background(widget) && !look->is_idle;
    const uint32_t ink = look->is_idle ? COLOUR_UNAVAILABLE : COLOUR_LABEL;
    const TextStyle style = {12, is_prominent ? COLOUR_TEXT : ink, ALIGN_CENTRE, is_prominent};
    char value[16];
    char text[32];
    pen_text(cr, (Box){box.x, box.y + 1, box.width, 18}, port->name, style);
    paint_dial(cr,
               (Dial){box.x + box.width / 2, box.y + 52, 23, 4,
                      is_prominent ? COLOUR_OUTPUT : COLOUR_INPUT},
               port, look);
    word_value(value, sizeof value, port, look->value);
    snprintf(text, sizeof text, "%s %s", value, unit_label(port->unit));
    pen_text(cr, (Box){box.x, box.y + 78, box.width, 18}, text, style);
}

static void paint_shut_menu(cairo_t* cr, Box box, const Port* port, const WidgetLook* look) {
    pen_fill(cr, box, corner_radius, face_colour(look->is_hovered));
    pen_text(cr, (Box){box.x + 10, box.y, box.width - 36, box.height},
             port->choices[(int)look->value].label,
             (TextStyle){12.5, COLOUR_TEXT, ALIGN_LEFT, false});
    pen_triangle(cr, box.x + box.width - 14, box.y + box.height / 2, 8, COLOUR_LABEL);
}

static void paint_segments(cairo_t* cr, const Layout* layout, Widget widget, const Port* port,
                           const WidgetLook* look) {
    const int count = port_choice_count(port);
    pen_fill(cr, layout->widgets[widget], corner_radius, COLOUR_CONTROL);
    for (int choice = 0; choice < count; choice++) {
        const Box box = box_inset(layout_choice(layout, widget, count, choice), 2, 2);
        const bool is_chosen = choice == (int)look->value;
        if (is_chosen || choice == look->hovered_choice) {
            pen_fill(cr, box, corner_radius - 1,
                     is_chosen ? COLOUR_SPEECH : COLOUR_CONTROL_HOVERED);
        }
        pen_text(cr, box_inset(box, 2, 0), port->choices[choice].label,
                 (TextStyle){12, is_chosen ? COLOUR_PLOT : COLOUR_TEXT, ALIGN_CENTRE, false});
    }
}

static uint32_t lit_colour(Widget widget) {
    if (widget == WIDGET_LISTEN || widget == WIDGET_BYPASS) {
        return COLOUR_NOISE;
    }
    if (widget == WIDGET_KEEP_MUSIC || widget == WIDGET_BLEED) {
        return COLOUR_OUTPUT;
    }
    return is_in_background(widget) ? COLOUR_SPEECH : COLOUR_PROFILE;
}

static void paint_button(cairo_t* cr, Box box, Widget widget, const Port* port,
                         const WidgetLook* look) {
    const bool is_on = look->value > 0.0F;
    TextStyle style = {12, COLOUR_TEXT, ALIGN_LEFT, false};
    const bool is_useful = look->is_available && !look->is_idle;
    if (is_on) {
        pen_fill(cr, box, corner_radius, look->is_idle ? COLOUR_INPUT : lit_colour(widget));
        style.colour = COLOUR_PLOT;
    } else if (look->is_hovered || (is_useful && !is_in_background(widget))) {
        pen_fill(cr, box, corner_radius, face_colour(look->is_hovered));
    } else {
        pen_outline(cr, box, corner_radius, 1, COLOUR_CONTROL);
        style.colour = is_useful ? COLOUR_LABEL : COLOUR_UNAVAILABLE;
    }
    const char* label = widget_label(widget, port);
    const double lamp_width = widget_kind(widget) == KIND_SWITCH ? 15 : 0;
    const double width = fmin(pen_text_width(cr, label, style), box.width - lamp_width - 8);
    const double left = round(box.x + (box.width - lamp_width - width) / 2);
    if (lamp_width > 0) {
        pen_lamp(cr, left + 4.5, box.y + box.height / 2, is_on, is_on ? COLOUR_PLOT : COLOUR_LABEL);
    }
    pen_text(cr, (Box){left + lamp_width, box.y, width, box.height}, label, style);
}

void paint_widget(cairo_t* cr, const Layout* layout, Widget widget, const Port* port,
                  const WidgetLook* look) {
    const Box box = layout->widgets[widget];
    switch (widget_kind(widget)) {
    case KIND_KNOB:
        if (widget == WIDGET_REDUCTION) {
            paint_large_knob(cr, box, port, look);
        } else {
            paint_small_knob(cr, box, widget, port, look);
        }
        break;
    case KIND_MENU:
        paint_shut_menu(cr, box, port, look);
        break;
    case KIND_SEGMENTS:
        paint_segments(cr, layout, widget, port, look);
        break;
    case KIND_SWITCH:
    case KIND_BUTTON:
        paint_button(cr, box, widget, port, look);
        break;
    }
    if (look->is_focused) {
        pen_outline(cr, box_inset(box, -FOCUS_MARGIN, -FOCUS_MARGIN), corner_radius + 2, 1.5,
                    COLOUR_TEXT);
    }
}

void paint_menu(cairo_t* cr, const Layout* layout, const Port* port, const MenuLook* look) {
    const int count = port_choice_count(port);
    pen_outline(cr, layout_menu(layout, look->widget, count), 0, 1, COLOUR_OUTLINE);
    for (int choice = 0; choice < count; choice++) {
        const Box row = layout_choice(layout, look->widget, count, choice);
        const bool is_highlighted = choice == look->highlighted;
        const uint32_t ink = is_highlighted ? COLOUR_PLOT : COLOUR_TEXT;
        if (is_highlighted) {
            pen_fill(cr, row, corner_radius - 1, COLOUR_SPEECH);
        }
        if (choice == look->chosen) {
            pen_lamp(cr, row.x + 11, row.y + row.height / 2, true, ink);
        }
        pen_text(cr, (Box){row.x + 23, row.y, row.width - 27, row.height},
                 port->choices[choice].label, (TextStyle){12.5, ink, ALIGN_LEFT, false});
    }
}
