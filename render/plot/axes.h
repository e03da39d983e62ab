// Frames, ticks and labels for the panels of a figure.
#ifndef KALM_RENDER_AXES_H
#define KALM_RENDER_AXES_H

#include <cairo.h>
#include <stdbool.h>

// In pixels, from the top left.
typedef struct {
    double x;
    double y;
    double width;
    double height;
} Box;

typedef struct {
    double red;
    double green;
    double blue;
} Colour;

typedef struct {
    double low;
    double high;
} Range;

extern const Colour ink;

void set_colour(cairo_t* cairo, Colour colour);

// `anchor` is the part of the text that lies at x: 0 its left end, 1 its right. y is its middle.
// Returns its width.
double draw_text(cairo_t* cairo, double x, double y, double anchor, const char* text);

// Reads upwards, centred on x and y.
void draw_turned_text(cairo_t* cairo, double x, double y, const char* text);

// With a title above the box and a label to its left.
void draw_frame(cairo_t* cairo, Box box, const char* title, const char* label);

// A labelled tick on the left edge, at a height from 0 to 1.
void draw_side_tick(cairo_t* cairo, Box box, double height, const char* label);

// Round values on the left edge, and grid lines if asked.
void draw_value_ticks(cairo_t* cairo, Box box, Range range, bool with_grid);

// Round times along the lower edge, in seconds, minutes or hours, and the axis's label if asked.
void draw_time_ticks(cairo_t* cairo, Box box, double duration_s, bool with_label);

#endif
