// The panels of the plot. Each fills a box and labels its vertical axis.
#ifndef KALM_RENDER_PANELS_H
#define KALM_RENDER_PANELS_H

#include "plot/axes.h"
#include "plot/timeline.h"

// Both spectrograms, on one colour scale, which is drawn to their right.
void draw_spectrograms(cairo_t* cairo, const Timeline* timeline, Box before, Box after);

// The levels before and after, and the noise estimate if there is one.
void draw_levels(cairo_t* cairo, const Timeline* timeline, Box box);

// The level before over the level after.
void draw_reduction(cairo_t* cairo, const Timeline* timeline, Box box);

#endif
