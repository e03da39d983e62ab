#include "painter.h"

#include "graph/palette.h"
#include "paint_frame.h"
#include "paint_widgets.h"
#include "pen.h"

#include <stdlib.h>
#include <string.h>

struct Painter {
    cairo_surface_t* canvas;
    cairo_t* cr; // of the part that was begun last
    cairo_font_options_t* font_options;
    const Layout* layout;
    const Port* const* ports;
    Plot spectrum_plot;
    Plot level_plot;
    Scene shown;
    bool is_blank; // nothing of `shown` is on the canvas
    PixelBox damage;
};

static bool fit_plot(Plot* plot, const Layout* layout, Box box) {
    const PixelBox pixels = layout_pixels(layout, box);
    return pixels.width > 0 && pixels.height > 0 &&
           plot_resize(plot, pixels.width, pixels.height, (float)layout->scale);
}

Painter* painter_new(cairo_surface_t* canvas, const Layout* layout,
                     const Port* const ports[WIDGET_COUNT]) {
    const cairo_format_t format = cairo_image_surface_get_format(canvas);
    const bool is_usable = format == CAIRO_FORMAT_RGB24 || format == CAIRO_FORMAT_ARGB32;
    Painter* painter = is_usable ? calloc(1, sizeof *painter) : NULL;
    if (!painter) {
        return NULL;
    }
    painter->canvas = canvas;
    painter->font_options = cairo_font_options_create();
    painter->layout = layout;
    painter->ports = ports;
    painter->is_blank = true;
    if (cairo_font_options_status(painter->font_options) != CAIRO_STATUS_SUCCESS ||
        !fit_plot(&painter->spectrum_plot, layout, layout->spectrum) ||
        !fit_plot(&painter->level_plot, layout, layout->levels)) {
        painter_free(painter);
        return NULL;
    }
    cairo_font_options_set_antialias(painter->font_options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(painter->font_options, CAIRO_HINT_STYLE_SLIGHT);
    return painter;
}

void painter_free(Painter* painter) {
    if (painter) {
        cairo_destroy(painter->cr);
        cairo_font_options_destroy(painter->font_options);
        plot_release(&painter->spectrum_plot);
        plot_release(&painter->level_plot);
        free(painter);
    }
}

static bool differs(const Painter* painter, const void* shown, const void* wanted, size_t size) {
    return painter->is_blank || memcmp(shown, wanted, size) != 0;
}

#define HAS_CHANGED(part) differs(painter, &painter->shown.part, &scene->part, sizeof scene->part)

static int least(int first, int second) {
    return first < second ? first : second;
}

static int most(int first, int second) {
    return first > second ? first : second;
}

static PixelBox pixels_on_canvas(const Painter* painter, Box box) {
    const PixelBox whole = layout_pixels(painter->layout, box);
    const int x = most(whole.x, 0);
    const int y = most(whole.y, 0);
    return (PixelBox){
        x, y, least(whole.x + whole.width, cairo_image_surface_get_width(painter->canvas)) - x,
        least(whole.y + whole.height, cairo_image_surface_get_height(painter->canvas)) - y};
}

static void add_damage(Painter* painter, PixelBox added) {
    const PixelBox old = painter->damage.width > 0 ? painter->damage : added;
    const int x = least(old.x, added.x);
    const int y = least(old.y, added.y);
    painter->damage = (PixelBox){x, y, most(old.x + old.width, added.x + added.width) - x,
                                 most(old.y + old.height, added.y + added.height) - y};
}

static Raster begin_raster(Painter* painter, Box box) {
    const PixelBox pixels = pixels_on_canvas(painter, box);
    add_damage(painter, pixels);
    cairo_surface_flush(painter->canvas);
    const int stride = cairo_image_surface_get_stride(painter->canvas) / (int)sizeof(uint32_t);
    uint32_t* origin = (uint32_t*)(void*)cairo_image_surface_get_data(painter->canvas);
    return (Raster){origin + (ptrdiff_t)pixels.y * stride + pixels.x, pixels.width, pixels.height,
                    stride};
}

// Clears a box to its ground, and returns a context for it that lasts until the next call. The box
// is a surface of its own, since cairo 1.18 lets the edge of a glyph pass a clip.
static cairo_t* begin_part(Painter* painter, Box box, uint32_t ground) {
    cairo_destroy(painter->cr);
    const Raster raster = begin_raster(painter, box);
    cairo_surface_t* part = cairo_image_surface_create_for_data(
        (unsigned char*)raster.pixels, cairo_image_surface_get_format(painter->canvas),
        raster.width, raster.height, raster.stride * (int)sizeof(uint32_t));
    cairo_t* cr = painter->cr = cairo_create(part);
    cairo_surface_destroy(part);
    cairo_set_font_options(cr, painter->font_options);
    pen_colour(cr, ground);
    cairo_paint(cr);
    const PixelBox pixels = pixels_on_canvas(painter, box);
    cairo_translate(cr, -pixels.x, -pixels.y);
    cairo_scale(cr, painter->layout->scale, painter->layout->scale);
    return cr;
}

static void rule_spectrum(Plot* plot, const ToneMarks* tones) {
    spectrum_graph_grid(plot);
    for (size_t i = 0; i < tones->count; i++) {
        plot_add_column(plot, spectrum_share_at(tones->marks[i].frequency_hz), TINT_TONE);
    }
}

static void draw_graphs(Painter* painter, const Scene* scene) {
    const Layout* layout = painter->layout;
    if (HAS_CHANGED(tones)) {
        paint_tones(begin_part(painter, layout->tones, COLOUR_PLOT), layout->tones, &scene->tones);
        rule_spectrum(&painter->spectrum_plot, &scene->tones);
    }
    if (HAS_CHANGED(tones) || HAS_CHANGED(spectrum)) {
        spectrum_graph_paint(&scene->spectrum, &painter->spectrum_plot,
                             begin_raster(painter, layout->spectrum));
    }
    if (HAS_CHANGED(levels)) {
        level_graph_paint(&scene->levels, &painter->level_plot,
                          begin_raster(painter, layout->levels));
        level_graph_paint_bars(scene->levels.is_speech, begin_raster(painter, layout->speech));
        level_graph_paint_bars(scene->levels.is_music, begin_raster(painter, layout->music));
    }
}

static void draw_words(Painter* painter, const Scene* scene) {
    const Layout* layout = painter->layout;
    if (HAS_CHANGED(status)) {
        paint_notice(begin_part(painter, layout->status, COLOUR_WINDOW), layout->status,
                     &scene->status);
    }
    if (HAS_CHANGED(readouts)) {
        paint_readouts(begin_part(painter, layout->readouts, COLOUR_WINDOW), layout->readouts,
                       &scene->readouts);
    }
    if (HAS_CHANGED(delay)) {
        pen_text(begin_part(painter, layout->delay, COLOUR_PANEL), layout->delay, scene->delay,
                 (TextStyle){12, COLOUR_TEXT, ALIGN_RIGHT, false});
    }
    if (HAS_CHANGED(profile_state)) {
        paint_notice(begin_part(painter, layout->profile_state, COLOUR_PANEL),
                     layout->profile_state, &scene->profile_state);
    }
    if (HAS_CHANGED(profile_hint)) {
        pen_paragraph(begin_part(painter, layout->profile_hint, COLOUR_PANEL), layout->profile_hint,
                      scene->profile_hint, (TextStyle){12, COLOUR_TEXT, ALIGN_LEFT, false});
    }
    if (HAS_CHANGED(help)) {
        pen_paragraph(begin_part(painter, layout->help, COLOUR_WINDOW), layout->help, scene->help,
                      (TextStyle){11.5, COLOUR_LABEL, ALIGN_LEFT, false});
    }
}

static void draw_widgets(Painter* painter, const Scene* scene) {
    const Layout* layout = painter->layout;
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        if (HAS_CHANGED(widgets[widget])) {
            const Box box = box_inset(layout->widgets[widget], -FOCUS_MARGIN, -FOCUS_MARGIN);
            paint_widget(begin_part(painter, box, widget_ground(widget)), layout, widget,
                         painter->ports[widget], &scene->widgets[widget]);
        }
    }
}

// An open menu lies over other parts, so it is drawn again after any of them.
static void draw_menu(Painter* painter, const Scene* scene) {
    const Widget widget = scene->menu.widget;
    if (widget != WIDGET_NONE && (HAS_CHANGED(menu) || painter->damage.width > 0)) {
        const Port* port = painter->ports[widget];
        const Box box = layout_menu(painter->layout, widget, port_choice_count(port));
        paint_menu(begin_part(painter, box, COLOUR_CONTROL), painter->layout, port, &scene->menu);
    }
}

PixelBox painter_draw(Painter* painter, const Scene* scene) {
    painter->damage = (PixelBox){0};
    painter->is_blank |= painter->shown.menu.widget != scene->menu.widget;
    if (painter->is_blank) {
        paint_frame(begin_part(painter, painter->layout->window, COLOUR_WINDOW), painter->layout,
                    painter->ports);
    }
    draw_graphs(painter, scene);
    draw_words(painter, scene);
    draw_widgets(painter, scene);
    draw_menu(painter, scene);
    if (painter->damage.width > 0) {
        cairo_surface_mark_dirty(painter->canvas);
    }
    memcpy(&painter->shown, scene, sizeof *scene);
    painter->is_blank = false;
    return painter->damage;
}
