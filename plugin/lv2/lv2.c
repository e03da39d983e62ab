// The LV2 entry point and callbacks.
#include "catalogue.h"
#include "lv2_instance.h"
#include "tones_interface.h"

#include <lv2/core/lv2_util.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Plugin* find_plugin(const char* uri) {
    size_t index = 0;
    while (strcmp(catalogue_at(index)->uri, uri) != 0) {
        index++;
    }
    return catalogue_at(index);
}

static uint32_t frames_per_reading(const Lv2Instance* self) {
    return (uint32_t)ceil(self->rate_hz / READINGS_PER_SECOND);
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz,
                              const char* bundle_path, const LV2_Feature* const* features) {
    (void)bundle_path;
    LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    LV2_Log_Logger logger = {0};
    lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);

    Lv2Instance* self = calloc(1, sizeof *self);
    const KalmStatus status =
        self ? instance_init(&self->instance, find_plugin(descriptor->URI), rate_hz)
             : KALM_ERROR_MEMORY;
    if (status != KALM_OK) {
        lv2_log_error(&logger, "Kalm cannot start at %g Hz: %s\n", rate_hz,
                      kalm_status_message(status));
        free(self);
        return NULL;
    }
    self->map = map;
    self->logger = logger;
    self->rate_hz = rate_hz;
    self->frames_to_reading = frames_per_reading(self);
    editor_feed_init(&self->feed, plugin_has_editor(self->instance.plugin) ? map : NULL);
    inline_display_init(&self->display, lv2_features_data(features, INLINE_DISPLAY_HOST_URI));
    return self;
}

static Instance* instance_of(LV2_Handle handle) {
    return &((Lv2Instance*)handle)->instance;
}

static void connect_port(LV2_Handle handle, uint32_t index, void* buffer) {
    Lv2Instance* self = handle;
    const size_t number = port_number_at(self->instance.plugin, index);
    if (number < PLUGIN_MAX_PORTS) {
        self->instance.ports[number] = buffer;
    } else if (index == from_editor_index(self->instance.plugin)) {
        self->feed.from_editor = buffer;
    } else if (index == to_editor_index(self->instance.plugin)) {
        self->feed.to_editor = buffer;
    } else {
        instance_connect(&self->instance, index, buffer);
    }
}

static void activate(LV2_Handle handle) {
    instance_activate(instance_of(handle));
}

static bool is_watched(const Lv2Instance* self) {
    return editor_feed_is_watched(&self->feed) || inline_display_is_waiting(&self->display);
}

// A block is cut where a reading is due, so that readings are evenly spaced at any block size.
static void run(LV2_Handle handle, uint32_t frame_count) {
    Lv2Instance* self = handle;
    editor_feed_begin(&self->feed);
    uint32_t done = 0;
    while (is_watched(self) && frame_count - done >= self->frames_to_reading) {
        instance_run(&self->instance, done, self->frames_to_reading);
        done += self->frames_to_reading;
        self->frames_to_reading = frames_per_reading(self);
        reading_take(&self->reading, self->instance.engine, self->rate_hz);
        editor_feed_send(&self->feed, &self->reading, done - 1);
        inline_display_supply(&self->display, &self->reading.spectrum);
    }
    const uint32_t rest = frame_count - done;
    instance_run(&self->instance, done, rest);
    if (rest < self->frames_to_reading) {
        self->frames_to_reading -= rest;
    }
}

static void cleanup(LV2_Handle handle) {
    inline_display_release(&((Lv2Instance*)handle)->display);
    instance_destroy(instance_of(handle));
    free(handle);
}

static InlineImage* render(LV2_Handle handle, uint32_t width, uint32_t max_height) {
    return inline_display_render(&((Lv2Instance*)handle)->display, width, max_height);
}

static size_t list_tones(LV2_Handle handle, KalmTone* tones, size_t capacity) {
    return kalm_tones(instance_of(handle)->engine, tones, capacity);
}

static const void* denoiser_extension(const char* uri) {
    static const InlineDisplayInterface display_interface = {render};
    static const KalmTonesInterface tones_interface = {list_tones};
    if (strcmp(uri, INLINE_DISPLAY_INTERFACE_URI) == 0) {
        return &display_interface;
    }
    if (strcmp(uri, KALM_TONES_INTERFACE_URI) == 0) {
        return &tones_interface;
    }
    return strcmp(uri, LV2_STATE__interface) == 0 ? &profile_state_interface : NULL;
}

#define DESCRIPTOR(uri, extension_data)                                                            \
    { uri, instantiate, connect_port, activate, run, NULL, cleanup, extension_data }

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptors[] = {
        DESCRIPTOR(MONO_URI, denoiser_extension),
        DESCRIPTOR(STEREO_URI, denoiser_extension),
        DESCRIPTOR(CLASSIC_URI, NULL),
    };
    return index < sizeof descriptors / sizeof *descriptors ? &descriptors[index] : NULL;
}
