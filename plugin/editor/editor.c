#include "editor.h"

#include "describe.h"
#include "painter.h"
#include "state.h"

#include <math.h>
#include <stdlib.h>

Editor* editor_new(const Plugin* plugin, const float* defaults, EditorHost host) {
    Editor* editor = calloc(1, sizeof *editor);
    if (!editor) {
        return NULL;
    }
    controls_init(&editor->controls, plugin, defaults, host);
    monitor_init(&editor->monitor);
    editor->layout = layout_for(EDITOR_WIDTH, EDITOR_HEIGHT, 1.0);
    editor->pointer.clicked = WIDGET_NONE;
    editor->focus.widget = WIDGET_NONE;
    editor->menu.widget = WIDGET_NONE;
    editor->time_s = NAN;
    editor_leave(editor);
    return editor;
}

void editor_free(Editor* editor) {
    if (editor) {
        controls_let_go(&editor->controls);
        painter_free(editor->painter);
        free(editor);
    }
}

bool editor_set_canvas(Editor* editor, cairo_surface_t* canvas, double scale) {
    painter_free(editor->painter);
    editor->painter = NULL;
    if (!canvas || cairo_surface_status(canvas) != CAIRO_STATUS_SUCCESS || !(scale > 0.0)) {
        return false;
    }
    const int width = cairo_image_surface_get_width(canvas);
    const int height = cairo_image_surface_get_height(canvas);
    if (width > 0 && height > 0) {
        editor->layout = layout_for(width, height, scale);
        editor->painter = painter_new(canvas, &editor->layout, editor->controls.ports);
    }
    return editor->painter != NULL;
}

PixelBox editor_draw(Editor* editor) {
    if (!editor->painter) {
        return (PixelBox){0};
    }
    Scene scene;
    scene_describe(&scene, editor);
    return painter_draw(editor->painter, &scene);
}

void editor_tick(Editor* editor, double time_s) {
    // A stall of the host's thread is not time in which the plugin had its turn.
    const double longest_step_s = 0.2;
    const double elapsed_s = fmin(fmax(time_s - editor->time_s, 0.0), longest_step_s);
    editor->time_s = time_s;
    controls_tick(&editor->controls, elapsed_s);
    monitor_tick(&editor->monitor, elapsed_s);
}

void editor_set_port(Editor* editor, uint32_t port, float value) {
    controls_follow_host(&editor->controls, port, value);
}

void editor_set_rate(Editor* editor, float rate_hz) {
    monitor_set_rate(&editor->monitor, rate_hz);
}

void editor_add_reading(Editor* editor, const Reading* reading) {
    monitor_add(&editor->monitor, reading, editor->controls.values[WIDGET_LEARN] > 0.0F);
}
