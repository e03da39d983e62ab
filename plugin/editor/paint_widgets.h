// Paints the controls. No state is told by colour alone.
#ifndef KALM_EDITOR_PAINT_WIDGETS_H
#define KALM_EDITOR_PAINT_WIDGETS_H

#include "layout.h"
#include "scene.h"

#include <cairo.h>

enum {
    FOCUS_MARGIN = 3, // how far the focus ring reaches outside a widget's box
};

// The colour behind a widget, which must be there already.
uint32_t widget_ground(Widget widget);

void paint_widget(cairo_t* cr, const Layout* layout, Widget widget, const Port* port,
                  const WidgetLook* look);
void paint_menu(cairo_t* cr, const Layout* layout, const Port* port, const MenuLook* look);

#endif
