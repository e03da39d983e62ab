// The editor as an LV2 UI: its entry point and callbacks.
#include "catalogue.h"
#include "lv2/editor_ports.h"
#include "window.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/log/logger.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/ui/ui.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The port description names its engine. Defining an empty one keeps the denoiser out of this
// binary, which only reads the description.
const Engine denoiser_engine = {0};

static const float defaults[PLUGIN_MAX_PORTS] = {
#include "defaults.inc"
};

typedef struct {
    const Plugin* plugin;
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    const LV2UI_Touch* touch;
    LV2_URID event_transfer;
    LV2_URID watch_type;
    LV2_URID reading_type;
    Editor* editor;
    EditorWindow* window;
    double watch_time_s;
    bool is_answered; // a reading came after the last Watch
} Lv2Editor;

static void set_control(void* context, uint32_t port, float value) {
    const Lv2Editor* self = context;
    self->write(self->controller, port_index_of(self->plugin, port), sizeof value, 0, &value);
}

static void grab_control(void* context, uint32_t port, bool is_grabbed) {
    const Lv2Editor* self = context;
    if (self->touch) {
        self->touch->touch(self->touch->handle, port_index_of(self->plugin, port), is_grabbed);
    }
}

// 0 when the host does not give it.
static float float_option(const LV2_Feature* const* features, const LV2_URID_Map* map,
                          const char* uri) {
    const LV2_Options_Option* option = lv2_features_data(features, LV2_OPTIONS__options);
    for (; option && option->key != 0; option++) {
        if (option->key == map->map(map->handle, uri) && option->value &&
            option->type == map->map(map->handle, LV2_ATOM__Float)) {
            return *(const float*)option->value;
        }
    }
    return 0.0F;
}

static void cleanup(LV2UI_Handle handle) {
    Lv2Editor* self = handle;
    if (self) {
        editor_window_free(self->window);
        editor_free(self->editor);
        free(self);
    }
}

// Returns why it failed, or NULL.
static const char* open_editor(Lv2Editor* self, const char* plugin_uri,
                               const LV2_Feature* const* features, const LV2_URID_Map* map) {
    self->plugin = strcmp(plugin_uri, STEREO_URI) == 0 ? &stereo_plugin : &mono_plugin;
    if (strcmp(plugin_uri, self->plugin->uri) != 0) {
        return "it serves only the mono and stereo denoisers";
    }
    if (!map) {
        return "the host lacks urid:map";
    }
    self->touch = lv2_features_data(features, LV2_UI__touch);
    self->event_transfer = map->map(map->handle, LV2_ATOM__eventTransfer);
    self->watch_type = map->map(map->handle, EDITOR_WATCH_URI);
    self->reading_type = map->map(map->handle, EDITOR_READING_URI);
    self->watch_time_s = -INFINITY;
    self->editor =
        editor_new(self->plugin, defaults, (EditorHost){self, set_control, grab_control});
    if (!self->editor) {
        return "out of memory";
    }
    editor_set_rate(self->editor, float_option(features, map, LV2_PARAMETERS__sampleRate));
    const char* reason = NULL;
    self->window = editor_window_new(
        self->editor, (uintptr_t)lv2_features_data(features, LV2_UI__parent),
        float_option(features, map, LV2_UI__scaleFactor), self->plugin->name, &reason);
    return reason;
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin_uri,
                                const char* bundle_path, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features) {
    (void)descriptor;
    (void)bundle_path;
    LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    Lv2Editor* self = calloc(1, sizeof *self);
    const char* failure = self ? open_editor(self, plugin_uri, features, map) : "out of memory";
    if (failure) {
        LV2_Log_Logger logger = {0};
        lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
        lv2_log_error(&logger, "Kalm cannot open its editor: %s\n", failure);
        cleanup(self);
        return NULL;
    }
    self->write = write;
    self->controller = controller;
    *widget = (LV2UI_Widget)editor_window_id(self->window);
    const LV2UI_Resize* host = lv2_features_data(features, LV2_UI__resize);
    if (host) {
        const PixelBox frame = editor_window_size(self->window);
        host->ui_resize(host->handle, frame.width, frame.height);
    }
    return self;
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
    Lv2Editor* self = handle;
    if (format == 0 && size == sizeof(float)) {
        float value = 0.0F;
        memcpy(&value, buffer, sizeof value);
        editor_set_port(self->editor, (uint32_t)port_number_at(self->plugin, port), value);
        return;
    }
    struct {
        LV2_Atom header;
        Reading reading;
    } message;
    if (format == self->event_transfer && port == to_editor_index(self->plugin) &&
        size >= sizeof message) {
        memcpy(&message, buffer, sizeof message);
        if (message.header.type == self->reading_type && message.header.size == sizeof(Reading)) {
            editor_add_reading(self->editor, &message.reading);
            self->is_answered = true;
        }
    }
}

// Requests queue up in a host that is not running the plugin, so unanswered ones are made seldom.
static void keep_watching(Lv2Editor* self) {
    const double interval_s = self->is_answered ? WATCH_SPAN_S / 4.0 : WATCH_SPAN_S;
    const double time_s = editor_window_time_s(self->window);
    if (editor_window_is_visible(self->window) && time_s - self->watch_time_s >= interval_s) {
        const LV2_Atom watch = {0, self->watch_type};
        self->write(self->controller, from_editor_index(self->plugin), sizeof watch,
                    self->event_transfer, &watch);
        self->watch_time_s = time_s;
        self->is_answered = false;
    }
}

static int idle(LV2UI_Handle handle) {
    Lv2Editor* self = handle;
    const bool is_open = editor_window_update(self->window);
    keep_watching(self);
    return is_open ? 0 : 1;
}

static int show(LV2UI_Handle handle) {
    editor_window_show(((Lv2Editor*)handle)->window, true);
    return 0;
}

static int hide(LV2UI_Handle handle) {
    editor_window_show(((Lv2Editor*)handle)->window, false);
    return 0;
}

static int resize(LV2UI_Feature_Handle handle, int width, int height) {
    editor_window_resize(((Lv2Editor*)handle)->window, width, height);
    return 0;
}

static const void* extension_data(const char* uri) {
    static const LV2UI_Idle_Interface idle_interface = {idle};
    static const LV2UI_Show_Interface show_interface = {show, hide};
    static const LV2UI_Resize resize_interface = {NULL, resize};
    if (strcmp(uri, LV2_UI__idleInterface) == 0) {
        return &idle_interface;
    }
    if (strcmp(uri, LV2_UI__showInterface) == 0) {
        return &show_interface;
    }
    return strcmp(uri, LV2_UI__resize) == 0 ? &resize_interface : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index) {
    static const LV2UI_Descriptor descriptor = {EDITOR_URI, instantiate, cleanup, port_event,
                                                extension_data};
    return index == 0 ? &descriptor : NULL;
}
