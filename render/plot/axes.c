#include "plot/axes.h"

#include <math.h>
#include <stdio.h>

enum {
    TICK_PIXELS = 4,
};

const Colour ink = {0.13, 0.13, 0.15};
static const Colour grid = {0.88, 0.88, 0.89};

void set_colour(cairo_t* cairo, Colour colour) {
    cairo_set_source_rgb(cairo, colour.red, colour.green, colour.blue);
}

double draw_text(cairo_t* cairo, double x, double y, double anchor, const char* text) {
    cairo_text_extents_t size;
    cairo_text_extents_t digit;
    cairo_text_extents(cairo, text, &size);
    cairo_text_extents(cairo, "0", &digit);
    set_colour(cairo, ink);
    cairo_move_to(cairo, round(x - anchor * size.x_advance), round(y + digit.height / 2));
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
    return size.x_advance;
}

void draw_turned_text(cairo_t* cairo, double x, double y, const char* text) {
    cairo_save(cairo);
    cairo_translate(cairo, round(x), round(y));
    cairo_rotate(cairo, -M_PI / 2);
    draw_text(cairo, 0, 0, 0.5, text);
    cairo_restore(cairo);
}

// Half a pixel off the grid, where a line of one pixel is sharp.
static void draw_rule(cairo_t* cairo, Colour colour, double x, double y, double width,
                      double height) {
    set_colour(cairo, colour);
    cairo_set_line_width(cairo, 1);
    cairo_rectangle(cairo, round(x) - 0.5, round(y) - 0.5, width, height);
    cairo_stroke(cairo);
}

void draw_frame(cairo_t* cairo, Box box, const char* title, const char* label) {
    draw_rule(cairo, ink, box.x, box.y, box.width + 1, box.height + 1);
    draw_turned_text(cairo, box.x - 54, box.y + box.height / 2, label);
    cairo_save(cairo);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    draw_text(cairo, box.x, box.y - 12, 0, title);
    cairo_restore(cairo);
}

void draw_side_tick(cairo_t* cairo, Box box, double height, const char* label) {
    const double y = box.y + (1 - height) * (box.height + 1);
    draw_rule(cairo, ink, box.x - TICK_PIXELS, y, TICK_PIXELS, 0);
    draw_text(cairo, box.x - 2 * TICK_PIXELS, y, 1, label);
}

// The least of 1, 2 or 5 times a power of ten that is at least this.
static double round_step(double least) {
    const double decade = pow(10, floor(log10(least)));
    const double multiple = least / decade;
    return decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
}

void draw_value_ticks(cairo_t* cairo, Box box, Range range, bool with_grid) {
    const double span = range.high - range.low;
    const double step = round_step(span * 22 / box.height);
    for (long i = lrint(ceil(range.low / step)); (double)i * step <= range.high; ++i) {
        const double height = ((double)i * step - range.low) / span;
        char label[32];
        snprintf(label, sizeof label, "%g", (double)i * step);
        if (with_grid) {
            draw_rule(cairo, grid, box.x, box.y + (1 - height) * (box.height + 1), box.width, 0);
        }
        draw_side_tick(cairo, box, height, label);
    }
}

void draw_time_ticks(cairo_t* cairo, Box box, double duration_s, bool with_label) {
    static const struct {
        double seconds;
        const char* label;
    } units[] = {{1, "Time (s)"}, {60, "Time (min)"}, {3600, "Time (h)"}};
    const int unit = (duration_s > 300) + (duration_s > 4 * 3600);
    const double span = duration_s / units[unit].seconds;
    const double step = round_step(span * 60 / box.width);
    const double bottom = box.y + box.height + 1;
    for (int i = 0; i * step <= span; ++i) {
        const double x = box.x + i * step / span * box.width;
        char label[32];
        snprintf(label, sizeof label, "%g", i * step);
        draw_rule(cairo, ink, x, bottom, 0, TICK_PIXELS);
        if (with_label) {
            draw_text(cairo, x, bottom + 14, 0.5, label);
        }
    }
    if (with_label) {
        draw_text(cairo, box.x + box.width / 2, bottom + 34, 0.5, units[unit].label);
    }
}
