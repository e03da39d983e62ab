#include "view.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct View {
    Processor* processor;
    EditorHost host;
    Editor* editor;
    EditorWindow* window;
    float shown[PLUGIN_MAX_PORTS];
    bool is_updating; // on Windows, an update can run the timer that asks for the next
};

// A host that is not running the plugin may not hand the value on, so we do.
static void set_control(void* context, uint32_t port, float value) {
    View* view = context;
    processor_set(view->processor, port, value);
    view->shown[port] = value;
    view->host.set_control(view->host.context, port, value);
}

static void grab_control(void* context, uint32_t port, bool is_grabbed) {
    const View* view = context;
    view->host.grab_control(view->host.context, port, is_grabbed);
}

View* view_new(Processor* processor, EditorHost host, double rate_hz, uintptr_t parent,
               double scale) {
    const Plugin* plugin = processor_plugin(processor);
    const char* failure = "out of memory";
    View* view = malloc(sizeof *view);
    if (view) {
        *view = (View){.processor = processor, .host = host};
        view->editor = editor_new(plugin, processor_defaults(processor),
                                  (EditorHost){view, set_control, grab_control});
    }
    if (view && view->editor) {
        editor_set_rate(view->editor, (float)rate_hz);
        view->window = editor_window_new(view->editor, parent, scale, plugin->name, &failure);
    }
    if (!view || !view->window) {
        fprintf(stderr, "Kalm cannot open its editor: %s\n", failure);
        view_free(view);
        return NULL;
    }
    for (size_t port = 0; port < PLUGIN_MAX_PORTS; port++) {
        view->shown[port] = NAN; // differs from every value
    }
    for (Reading stale; processor_take_reading(processor, &stale);) {
    }
    return view;
}

void view_free(View* view) {
    if (view) {
        editor_window_free(view->window);
        editor_free(view->editor);
        free(view);
    }
}

EditorWindow* view_window(const View* view) {
    return view->window;
}

bool view_update(View* view) {
    if (view->is_updating) {
        return true;
    }
    view->is_updating = true;
    for (uint32_t port = 0; plugin_port(processor_plugin(view->processor), port); port++) {
        const float value = processor_get(view->processor, port);
        if (value != view->shown[port]) {
            view->shown[port] = value;
            editor_set_port(view->editor, port, value);
        }
    }
    for (Reading reading; processor_take_reading(view->processor, &reading);) {
        editor_add_reading(view->editor, &reading);
    }
    const bool is_open = editor_window_update(view->window);
    view->is_updating = false;
    return is_open;
}
