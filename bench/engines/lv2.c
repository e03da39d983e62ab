// An LV2 effect through lilv. The argument is its URI; the library is its bundle, or empty to
// search where hosts do. Its only ports may be audio and controls, and optional ones.
#include "backend.h"

#include <lilv/lilv.h>
#include <lv2/urid/urid.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PORTS = 256,
    MAX_URIS = 256,
};

typedef struct {
    LilvWorld* world;
    const LilvPlugin* plugin;
    LilvInstance* instance;
    LilvNode* uris[MAX_URIS];
    LV2_URID_Map map;
    LV2_Feature map_feature;
    const LV2_Feature* features[2];
    float controls[MAX_PORTS];
    uint32_t audio_ports[2][ENGINE_MAX_CHANNELS]; // the inputs, then the outputs
    uint32_t channel_count;
} Lv2;

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri) {
    Lv2* self = handle;
    for (LV2_URID i = 0; i < MAX_URIS; ++i) {
        if (!self->uris[i]) {
            self->uris[i] = lilv_new_uri(self->world, uri);
        }
        if (strcmp(lilv_node_as_string(self->uris[i]), uri) == 0) {
            return i + 1;
        }
    }
    return 0;
}

static const LilvNode* node(Lv2* self, const char* uri) {
    const LV2_URID id = map_uri(self, uri);
    return id ? self->uris[id - 1] : NULL;
}

static const LilvPlugin* find_plugin(Lv2* self, const EngineConfig* config) {
    if (config->library[0] == '\0') {
        lilv_world_load_all(self->world);
    } else {
        LilvNode* bundle = lilv_new_file_uri(self->world, NULL, config->library);
        lilv_world_load_bundle(self->world, bundle);
        lilv_node_free(bundle);
    }
    const LilvNode* uri = node(self, config->argument);
    return uri ? lilv_plugins_get_by_uri(lilv_world_get_all_plugins(self->world), uri) : NULL;
}

static bool connect_ports(Lv2* self) {
    const LilvPlugin* plugin = self->plugin;
    uint32_t audio_counts[2] = {0, 0};
    lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, self->controls);
    for (uint32_t index = 0; index < lilv_plugin_get_num_ports(plugin); ++index) {
        const LilvPort* port = lilv_plugin_get_port_by_index(plugin, index);
        const bool is_output = lilv_port_is_a(plugin, port, node(self, LV2_CORE__OutputPort));
        if (lilv_port_is_a(plugin, port, node(self, LV2_CORE__ControlPort))) {
            self->controls[index] = isnan(self->controls[index]) ? 0.0F : self->controls[index];
            lilv_instance_connect_port(self->instance, index, &self->controls[index]);
        } else if (lilv_port_is_a(plugin, port, node(self, LV2_CORE__AudioPort)) &&
                   audio_counts[is_output] < self->channel_count) {
            self->audio_ports[is_output][audio_counts[is_output]++] = index;
        } else if (lilv_port_has_property(plugin, port, node(self, LV2_CORE__connectionOptional))) {
            lilv_instance_connect_port(self->instance, index, NULL);
        } else {
            return false;
        }
    }
    return audio_counts[0] == self->channel_count && audio_counts[1] == self->channel_count;
}

static void release(Lv2* self) {
    lilv_instance_free(self->instance);
    for (size_t i = 0; i < MAX_URIS; ++i) {
        lilv_node_free(self->uris[i]);
    }
    lilv_world_free(self->world);
    free(self);
}

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    *block_frames = 0;
    Lv2* self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->channel_count = config->channel_count;
    self->map = (LV2_URID_Map){self, map_uri};
    self->map_feature = (LV2_Feature){LV2_URID__map, &self->map};
    self->features[0] = &self->map_feature;
    self->world = lilv_world_new();
    self->plugin = self->world ? find_plugin(self, config) : NULL;
    if (self->plugin && lilv_plugin_get_num_ports(self->plugin) <= MAX_PORTS) {
        self->instance = lilv_plugin_instantiate(self->plugin, config->rate_hz, self->features);
    }
    if (!self->instance || !connect_ports(self)) {
        release(self);
        return NULL;
    }
    lilv_instance_activate(self->instance);
    return self;
}

static void destroy(void* state) {
    Lv2* self = state;
    lilv_instance_deactivate(self->instance);
    release(self);
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    Lv2* self = state;
    for (uint32_t i = 0; i < self->channel_count; ++i) {
        lilv_instance_connect_port(self->instance, self->audio_ports[0][i], (void*)inputs[i]);
        lilv_instance_connect_port(self->instance, self->audio_ports[1][i], outputs[i]);
    }
    lilv_instance_run(self->instance, (uint32_t)frame_count);
    return true;
}

// As of the last run.
static uint32_t latency_frames(const void* state) {
    const Lv2* self = state;
    if (!lilv_plugin_has_latency(self->plugin)) {
        return 0;
    }
    return (uint32_t)self->controls[lilv_plugin_get_latency_port_index(self->plugin)];
}

static bool set(void* state, const char* name, float value) {
    Lv2* self = state;
    LilvNode* symbol = lilv_new_string(self->world, name);
    const LilvPort* port = lilv_plugin_get_port_by_symbol(self->plugin, symbol);
    lilv_node_free(symbol);
    if (port) {
        self->controls[lilv_port_get_index(self->plugin, port)] = value;
    }
    return port != NULL;
}

const Backend lv2_backend = {"lv2", true, create, destroy, process, latency_frames, set};
