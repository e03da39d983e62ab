// Keeps a canvas showing a scene, and draws only the parts that changed.
#ifndef KALM_EDITOR_PAINTER_H
#define KALM_EDITOR_PAINTER_H

#include "layout.h"
#include "scene.h"

#include <cairo.h>

typedef struct Painter Painter;

// The layout and the ports must outlive it. NULL when out of memory, or when the canvas is not an
// image of 32 bits a pixel with room for the graphs.
Painter* painter_new(cairo_surface_t* canvas, const Layout* layout,
                     const Port* const ports[WIDGET_COUNT]);

// Accepts NULL.
void painter_free(Painter* painter);

// Returns what changed.
PixelBox painter_draw(Painter* painter, const Scene* scene);

#endif
