#include "preset_discovery.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    PresetProvider clap;
    const Plugin* plugin;
    const PresetIndexer* indexer;
} Provider;

const Preset* preset_named(const Plugin* plugin, const char* key) {
    size_t index = 0;
    const Preset* preset = NULL;
    while ((preset = program_at(plugin->channel_count, index)) && strcmp(preset->key, key) != 0) {
        index++;
    }
    return preset;
}

static bool init(const PresetProvider* provider) {
    static const PresetLocation location = {PRESET_IS_FACTORY_CONTENT, "Kalm",
                                            PRESET_LOCATION_PLUGIN, NULL};
    const PresetIndexer* indexer = ((const Provider*)provider->data)->indexer;
    return indexer->declare_location(indexer, &location);
}

static void destroy(const PresetProvider* provider) {
    free(provider->data);
}

static bool get_metadata(const PresetProvider* provider, uint32_t kind, const char* path,
                         const PresetReceiver* receiver) {
    (void)path;
    if (kind != PRESET_LOCATION_PLUGIN) {
        return false;
    }
    const Plugin* plugin = ((const Provider*)provider->data)->plugin;
    const Preset* preset = NULL;
    for (size_t i = 0; (preset = program_at(plugin->channel_count, i)) &&
                       receiver->begin_preset(receiver, preset->label, preset->key);
         i++) {
        receiver->add_plugin_id(receiver, &(PresetPluginId){"clap", plugin->uri});
        receiver->set_description(receiver, preset->comment);
    }
    return true;
}

static const void* get_extension(const PresetProvider* provider, const char* id) {
    (void)provider;
    (void)id;
    return NULL;
}

const PresetProvider* preset_provider_new(const Plugin* plugin,
                                          const PresetProviderDescriptor* descriptor,
                                          const PresetIndexer* indexer) {
    Provider* self = malloc(sizeof *self);
    if (!self) {
        return NULL;
    }
    *self =
        (Provider){{descriptor, self, init, destroy, get_metadata, get_extension}, plugin, indexer};
    return &self->clap;
}
