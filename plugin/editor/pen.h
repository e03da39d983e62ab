// Shapes and text in cairo, measured in points. Colours are 0xRRGGBB.
#ifndef KALM_EDITOR_PEN_H
#define KALM_EDITOR_PEN_H

#include "layout.h"

#include <cairo.h>

#define TURN_RADIANS 6.283185307179586

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT,
} Alignment;

typedef struct {
    double size;
    uint32_t colour;
    Alignment alignment;
    bool is_bold;
} TextStyle;

void pen_colour(cairo_t* cr, uint32_t colour);
void pen_fill(cairo_t* cr, Box box, double corner_radius, uint32_t colour);

// The line lies inside the box.
void pen_outline(cairo_t* cr, Box box, double corner_radius, double width, uint32_t colour);

// These are centred on a point. A lamp that is not lit is hollow, and a triangle points down.
void pen_lamp(cairo_t* cr, double x, double y, bool is_lit, uint32_t colour);
void pen_triangle(cairo_t* cr, double x, double y, double width, uint32_t colour);

double pen_text_width(cairo_t* cr, const char* text, TextStyle style);

// Text is centred between the box's top and bottom. The system chooses the font, so text that
// would not fit is made smaller. A paragraph is first broken into lines, set to the left.
void pen_text(cairo_t* cr, Box box, const char* text, TextStyle style);
void pen_paragraph(cairo_t* cr, Box box, const char* text, TextStyle style);

#endif
