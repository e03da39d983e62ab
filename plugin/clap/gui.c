#include "gui.h"

#include "clap_instance.h"
#include "view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// On Windows the editor's window has a timer. Under X11 it needs the host's.
#ifdef _WIN32
#define WINDOW_API CLAP_WINDOW_API_WIN32
#define NEEDS_HOST_TIMER false
#else
#define WINDOW_API CLAP_WINDOW_API_X11
#define NEEDS_HOST_TIMER true
#endif

enum {
    MOST_PIXELS = 16384, // on a side
};

typedef struct Gui {
    View* view; // an embedded one is NULL until the host gives its parent
    double scale;
    uint32_t width; // for that time
    uint32_t height;
    clap_id timer;
} Gui;

static Gui* gui_of(const clap_plugin_t* plugin) {
    return instance_of(plugin)->gui;
}

// NULL while there is none.
static EditorWindow* window_of(const clap_plugin_t* plugin) {
    const Gui* gui = gui_of(plugin);
    return gui && gui->view ? view_window(gui->view) : NULL;
}

static const clap_host_timer_support_t* timers_of(const ClapInstance* self) {
    return NEEDS_HOST_TIMER ? self->host->get_extension(self->host, CLAP_EXT_TIMER_SUPPORT) : NULL;
}

static void ask_for_flush(const ClapInstance* self) {
    if (self->host_parameters) {
        self->host_parameters->request_flush(self->host);
    }
}

static void set_control(void* context, uint32_t port, float value) {
    (void)value;
    ClapInstance* self = context;
    self->edits.has_changed[port] = true;
    ask_for_flush(self);
}

static void grab_control(void* context, uint32_t port, bool is_grabbed) {
    ClapInstance* self = context;
    self->edits.is_grabbed[port] = is_grabbed;
    ask_for_flush(self);
}

static void update(void* context) {
    const ClapInstance* self = context;
    if (!window_of(&self->clap) || view_update(self->gui->view)) {
        return;
    }
    editor_window_show(window_of(&self->clap), false);
    const clap_host_gui_t* listener = self->host->get_extension(self->host, CLAP_EXT_GUI);
    if (listener) {
        listener->closed(self->host, false);
    }
}

static void on_timer(const clap_plugin_t* plugin, clap_id timer) {
    (void)timer;
    update(instance_of(plugin));
}

static bool open_view(ClapInstance* self, uintptr_t parent) {
    Gui* gui = self->gui;
    gui->view = view_new(self->processor, (EditorHost){self, set_control, grab_control},
                         self->rate_hz, parent, gui->scale);
    if (gui->view) {
        editor_window_resize(view_window(gui->view), (int)gui->width, (int)gui->height);
        editor_window_start_timer(view_window(gui->view), update, self);
    }
    return gui->view != NULL;
}

static bool is_api_supported(const clap_plugin_t* plugin, const char* api, bool is_floating) {
    const bool fits = api && *api ? strcmp(api, WINDOW_API) == 0 : is_floating;
    return fits && (!NEEDS_HOST_TIMER || timers_of(instance_of(plugin)));
}

static bool get_preferred_api(const clap_plugin_t* plugin, const char** api, bool* is_floating) {
    (void)plugin;
    *api = WINDOW_API;
    *is_floating = false;
    return true;
}

static void destroy(const clap_plugin_t* plugin) {
    ClapInstance* self = instance_of(plugin);
    Gui* gui = self->gui;
    if (!gui) {
        return;
    }
    self->gui = NULL;
    if (gui->timer != CLAP_INVALID_ID) {
        timers_of(self)->unregister_timer(self->host, gui->timer);
    }
    view_free(gui->view);
    free(gui);
}

// A window keeps the scale that it was opened with.
static bool set_scale(const clap_plugin_t* plugin, double scale) {
    Gui* gui = gui_of(plugin);
    if (!gui || gui->view) {
        return false;
    }
    gui->scale = editor_window_scale_for(scale);
    gui->width = (uint32_t)lrint(EDITOR_WIDTH * gui->scale);
    gui->height = (uint32_t)lrint(EDITOR_HEIGHT * gui->scale);
    return true;
}

static bool create(const clap_plugin_t* plugin, const char* api, bool is_floating) {
    ClapInstance* self = instance_of(plugin);
    if (self->gui || !is_api_supported(plugin, api, is_floating)) {
        return false;
    }
    self->gui = calloc(1, sizeof *self->gui);
    if (!self->gui) {
        return false;
    }
    self->gui->timer = CLAP_INVALID_ID;
    set_scale(plugin, 0.0);
    const clap_host_timer_support_t* timers = timers_of(self);
    clap_id timer = CLAP_INVALID_ID;
    const bool has_timer =
        !timers || timers->register_timer(self->host, 1000 / READINGS_PER_SECOND, &timer);
    self->gui->timer = has_timer ? timer : CLAP_INVALID_ID;
    if (!has_timer || (is_floating && !open_view(self, 0))) {
        destroy(plugin);
    }
    return self->gui != NULL;
}

static bool get_size(const clap_plugin_t* plugin, uint32_t* width, uint32_t* height) {
    const Gui* gui = gui_of(plugin);
    if (gui) {
        *width = gui->width;
        *height = gui->height;
    }
    return gui != NULL;
}

static bool can_resize(const clap_plugin_t* plugin) {
    (void)plugin;
    return true;
}

static bool get_resize_hints(const clap_plugin_t* plugin, clap_gui_resize_hints_t* hints) {
    (void)plugin;
    *hints =
        (clap_gui_resize_hints_t){.can_resize_horizontally = true, .can_resize_vertically = true};
    return true;
}

static bool adjust_size(const clap_plugin_t* plugin, uint32_t* width, uint32_t* height) {
    const Gui* gui = gui_of(plugin);
    if (gui) {
        *width = (uint32_t)fmin(fmax(*width, ceil(EDITOR_LEAST_WIDTH * gui->scale)), MOST_PIXELS);
        *height =
            (uint32_t)fmin(fmax(*height, ceil(EDITOR_LEAST_HEIGHT * gui->scale)), MOST_PIXELS);
    }
    return gui != NULL;
}

static bool set_size(const clap_plugin_t* plugin, uint32_t width, uint32_t height) {
    Gui* gui = gui_of(plugin);
    if (!gui || width == 0 || height == 0 || width > MOST_PIXELS || height > MOST_PIXELS) {
        return false;
    }
    gui->width = width;
    gui->height = height;
    if (gui->view) {
        editor_window_resize(view_window(gui->view), (int)width, (int)height);
    }
    return true;
}

static uintptr_t id_of(const clap_window_t* window) {
    return (uintptr_t)window->ptr;
}

static bool set_parent(const clap_plugin_t* plugin, const clap_window_t* parent) {
    return gui_of(plugin) && !window_of(plugin) && open_view(instance_of(plugin), id_of(parent));
}

static bool set_transient(const clap_plugin_t* plugin, const clap_window_t* other) {
    EditorWindow* window = window_of(plugin);
    if (window) {
        editor_window_stay_above(window, id_of(other));
    }
    return window != NULL;
}

static void suggest_title(const clap_plugin_t* plugin, const char* title) {
    EditorWindow* window = window_of(plugin);
    if (window) {
        editor_window_set_title(window, title);
    }
}

static bool set_shown(const clap_plugin_t* plugin, bool is_shown) {
    EditorWindow* window = window_of(plugin);
    if (window) {
        editor_window_show(window, is_shown);
    }
    return window != NULL;
}

static bool show(const clap_plugin_t* plugin) {
    return set_shown(plugin, true);
}

static bool hide(const clap_plugin_t* plugin) {
    return set_shown(plugin, false);
}

const clap_plugin_gui_t gui_extension = {
    .is_api_supported = is_api_supported,
    .get_preferred_api = get_preferred_api,
    .create = create,
    .destroy = destroy,
    .set_scale = set_scale,
    .get_size = get_size,
    .can_resize = can_resize,
    .get_resize_hints = get_resize_hints,
    .adjust_size = adjust_size,
    .set_size = set_size,
    .set_parent = set_parent,
    .set_transient = set_transient,
    .suggest_title = suggest_title,
    .show = show,
    .hide = hide,
};

const clap_plugin_timer_support_t timer_extension = {on_timer};
