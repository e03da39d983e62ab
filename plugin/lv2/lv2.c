// The LV2 entry point and callbacks.
#include "catalogue.h"
#include "lv2_instance.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

static const Plugin* find_plugin(const char* uri) {
    size_t index = 0;
    while (strcmp(catalogue_at(index)->uri, uri) != 0) {
        index++;
    }
    return catalogue_at(index);
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate_hz,
                              const char* bundle_path, const LV2_Feature* const* features) {
    (void)bundle_path;
    LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    LV2_Log_Logger logger = {0};
    lv2_log_logger_init(&logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);

    Lv2Instance* self = malloc(sizeof *self);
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
    return self;
}

static Instance* instance_of(LV2_Handle handle) {
    return &((Lv2Instance*)handle)->instance;
}

static void connect_port(LV2_Handle handle, uint32_t index, void* buffer) {
    instance_connect(instance_of(handle), index, buffer);
}

static void activate(LV2_Handle handle) {
    instance_activate(instance_of(handle));
}

static void run(LV2_Handle handle, uint32_t frame_count) {
    instance_run(instance_of(handle), frame_count);
}

static void cleanup(LV2_Handle handle) {
    instance_destroy(instance_of(handle));
    free(handle);
}

static const void* state_extension(const char* uri) {
    return strcmp(uri, LV2_STATE__interface) == 0 ? &profile_state_interface : NULL;
}

#define DESCRIPTOR(uri, extension_data)                                                            \
    { uri, instantiate, connect_port, activate, run, NULL, cleanup, extension_data }

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptors[] = {
        DESCRIPTOR(MONO_URI, state_extension),
        DESCRIPTOR(STEREO_URI, state_extension),
        DESCRIPTOR(CLASSIC_URI, NULL),
    };
    return index < sizeof descriptors / sizeof *descriptors ? &descriptors[index] : NULL;
}
