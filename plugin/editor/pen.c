#include "pen.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_LINES = 6,
    MAX_LINE_BYTES = 320,
};

static const double least_text_size = 6.0;
static const double text_size_step = 0.5;

void pen_colour(cairo_t* cr, uint32_t colour) {
    cairo_set_source_rgb(cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                         (colour & 0xFF) / 255.0);
}

static void trace_box(cairo_t* cr, Box box, double radius) {
    const double quarter = TURN_RADIANS / 4;
    const Box centres = box_inset(box, radius, radius);
    cairo_new_path(cr);
    cairo_arc(cr, centres.x + centres.width, centres.y, radius, -quarter, 0);
    cairo_arc(cr, centres.x + centres.width, centres.y + centres.height, radius, 0, quarter);
    cairo_arc(cr, centres.x, centres.y + centres.height, radius, quarter, 2 * quarter);
    cairo_arc(cr, centres.x, centres.y, radius, 2 * quarter, 3 * quarter);
    cairo_close_path(cr);
}

void pen_fill(cairo_t* cr, Box box, double corner_radius, uint32_t colour) {
    trace_box(cr, box, corner_radius);
    pen_colour(cr, colour);
    cairo_fill(cr);
}

void pen_outline(cairo_t* cr, Box box, double corner_radius, double width, uint32_t colour) {
    trace_box(cr, box_inset(box, width / 2, width / 2), fmax(corner_radius - width / 2, 0.0));
    pen_colour(cr, colour);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

void pen_lamp(cairo_t* cr, double x, double y, bool is_lit, uint32_t colour) {
    const double radius = 4.5;
    const Box box = {x - radius, y - radius, 2 * radius, 2 * radius};
    if (is_lit) {
        pen_fill(cr, box, radius, colour);
    } else {
        pen_outline(cr, box, radius, 1.3, colour);
    }
}

void pen_triangle(cairo_t* cr, double x, double y, double width, uint32_t colour) {
    cairo_new_path(cr);
    cairo_move_to(cr, x - width / 2, y - 0.4 * width);
    cairo_rel_line_to(cr, width, 0);
    cairo_line_to(cr, x, y + 0.4 * width);
    pen_colour(cr, colour);
    cairo_fill(cr);
}

// Leaves the style's font selected.
double pen_text_width(cairo_t* cr, const char* text, TextStyle style) {
    cairo_select_font_face(cr, EDITOR_FONT, CAIRO_FONT_SLANT_NORMAL,
                           style.is_bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, style.size);
    cairo_text_extents_t extents;
    cairo_text_extents(cr, text, &extents);
    return extents.x_advance;
}

void pen_text(cairo_t* cr, Box box, const char* text, TextStyle style) {
    double width = pen_text_width(cr, text, style);
    while (width > box.width && style.size > least_text_size) {
        style.size -= text_size_step;
        width = pen_text_width(cr, text, style);
    }
    const double capital_height = 0.73 * style.size;
    cairo_move_to(cr, box.x + (box.width - width) * style.alignment / ALIGN_RIGHT,
                  box.y + (box.height + capital_height) / 2);
    pen_colour(cr, style.colour);
    cairo_show_text(cr, text);
}

// Copies as many words as fit, and at least one. Returns the rest of the text.
static const char* take_line(cairo_t* cr, const char* text, double width, TextStyle style,
                             char line[MAX_LINE_BYTES]) {
    size_t length = strlen(text);
    snprintf(line, MAX_LINE_BYTES, "%s", text);
    for (char* space = strrchr(line, ' '); space && pen_text_width(cr, line, style) > width;
         space = strrchr(line, ' ')) {
        *space = '\0';
        length = (size_t)(space - line) + 1;
    }
    return text + length;
}

void pen_paragraph(cairo_t* cr, Box box, const char* text, TextStyle style) {
    const double line_spacing = 1.3;
    char lines[MAX_LINES][MAX_LINE_BYTES];
    int count = 0;
    while (true) {
        const char* rest = text;
        for (count = 0; *rest && count < MAX_LINES; count++) {
            rest = take_line(cr, rest, box.width, style, lines[count]);
        }
        if (count * line_spacing * style.size <= box.height || style.size <= least_text_size) {
            break;
        }
        style.size -= text_size_step;
    }
    const double pitch = round(line_spacing * style.size);
    for (int i = 0; i < count; i++) {
        const double top = box.y + (box.height - count * pitch) / 2 + i * pitch;
        pen_text(cr, (Box){box.x, top, box.width, pitch}, lines[i], style);
    }
}
