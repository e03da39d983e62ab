// Paints a grid and curves of one value for each x. Knowing that they are such curves makes this
// several times cheaper than a general rasteriser.
#ifndef KALM_GRAPH_PLOT_H
#define KALM_GRAPH_PLOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Pixels are 0xAARRGGBB, and opaque.
typedef struct {
    uint32_t* pixels;
    int width;
    int height;
    int stride; // in pixels
} Raster;

// Lengths are in points, which a plot's scale turns into pixels.
typedef struct {
    uint32_t colour;
    float width;
    float dash; // 0 for a solid line
    float gap;
} LineStyle;

// Evenly spaced from the left edge to the right. 0 is the bottom and 1 the top; beyond is unseen.
typedef struct {
    const float* heights;
    size_t count; // 2 or more
} Curve;

// Far enough below the bottom that no part of a line shows.
#define PLOT_HIDDEN_HEIGHT (-0.06F)

// Starts as all zeros.
typedef struct {
    int width;
    int height;
    float scale;
    uint32_t* row_tints;
    uint32_t* column_tints;
    int32_t* area_tops;
    float* scratch;
} Plot;

// Makes room for rasters of this size. When out of memory the plot is left empty.
bool plot_resize(Plot* plot, int width, int height, float scale);
void plot_release(Plot* plot);

// Grid lines, at a share of the height from the bottom or of the width from the left.
void plot_clear_grid(Plot* plot);
void plot_add_row(Plot* plot, float share, uint32_t tint);
void plot_add_column(Plot* plot, float share, uint32_t tint);

// Fills the raster with the grid, and the sound before and after as outlined areas.
void plot_paint(Plot* plot, Raster raster, Curve input, Curve output);

void plot_stroke(Plot* plot, Raster raster, Curve curve, LineStyle style);

extern const LineStyle input_line;
extern const LineStyle output_line;

#endif
