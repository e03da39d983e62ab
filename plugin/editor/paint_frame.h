// Paints all that is neither a graph nor a widget. The ground is there already.
#ifndef KALM_EDITOR_PAINT_FRAME_H
#define KALM_EDITOR_PAINT_FRAME_H

#include "layout.h"
#include "scene.h"

#include <cairo.h>

// What never changes: panels, headings, the legend and the scales.
void paint_frame(cairo_t* cr, const Layout* layout, const Port* const ports[WIDGET_COUNT]);

void paint_notice(cairo_t* cr, Box box, const Notice* notice);
void paint_readouts(cairo_t* cr, Box box, const Readouts* readouts);
void paint_tones(cairo_t* cr, Box box, const ToneMarks* tones);

#endif
