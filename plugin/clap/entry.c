// The CLAP entry point and its factories. This file is built once for mono and once for stereo.
#include "catalogue.h"
#include "lifecycle.h"
#include "preset_discovery.h"

#include <clap/entry.h>
#include <clap/plugin-factory.h>
#include <string.h>

#if KALM_IS_MONO
#define FOR_LAYOUT(mono, stereo) mono
#else
#define FOR_LAYOUT(mono, stereo) stereo
#endif

static const Plugin* const plugin = FOR_LAYOUT(&mono_plugin, &stereo_plugin);

static const char* const features[] = {
    CLAP_PLUGIN_FEATURE_AUDIO_EFFECT, CLAP_PLUGIN_FEATURE_RESTORATION,
    FOR_LAYOUT(CLAP_PLUGIN_FEATURE_MONO, CLAP_PLUGIN_FEATURE_STEREO), NULL};

static const clap_plugin_descriptor_t descriptor = {
    .clap_version = CLAP_VERSION_INIT,
    .id = FOR_LAYOUT(MONO_URI, STEREO_URI),
    .name = FOR_LAYOUT(MONO_NAME, STEREO_NAME),
    .vendor = PROJECT_MAKER,
    .url = "",
    .manual_url = "",
    .support_url = "",
    .version = KALM_VERSION,
    .description = FOR_LAYOUT(MONO_COMMENT, STEREO_COMMENT),
    .features = (const char**)features,
};

static const PresetProviderDescriptor provider_descriptor = {
    CLAP_VERSION_INIT, FOR_LAYOUT(MONO_URI, STEREO_URI) ":presets",
    FOR_LAYOUT(MONO_NAME, STEREO_NAME), PROJECT_MAKER};

static uint32_t count_plugins(const clap_plugin_factory_t* factory) {
    (void)factory;
    return 1;
}

static const clap_plugin_descriptor_t* describe_plugin(const clap_plugin_factory_t* factory,
                                                       uint32_t index) {
    return index < count_plugins(factory) ? &descriptor : NULL;
}

static const clap_plugin_t* create_plugin(const clap_plugin_factory_t* factory,
                                          const clap_host_t* host, const char* id) {
    (void)factory;
    const bool is_ours =
        clap_version_is_compatible(host->clap_version) && strcmp(id, descriptor.id) == 0;
    return is_ours ? clap_instance_new(plugin, &descriptor, host) : NULL;
}

static uint32_t count_providers(const PresetFactory* factory) {
    (void)factory;
    return 1;
}

static const PresetProviderDescriptor* describe_provider(const PresetFactory* factory,
                                                         uint32_t index) {
    return index < count_providers(factory) ? &provider_descriptor : NULL;
}

static const PresetProvider* create_provider(const PresetFactory* factory,
                                             const PresetIndexer* indexer, const char* id) {
    (void)factory;
    return strcmp(id, provider_descriptor.id) == 0
               ? preset_provider_new(plugin, &provider_descriptor, indexer)
               : NULL;
}

static bool init(const char* path) {
    (void)path;
    return true;
}

static void deinit(void) {
}

static const void* get_factory(const char* id) {
    static const clap_plugin_factory_t plugins = {count_plugins, describe_plugin, create_plugin};
    static const PresetFactory presets = {count_providers, describe_provider, create_provider};
    if (strcmp(id, CLAP_PLUGIN_FACTORY_ID) == 0) {
        return &plugins;
    }
    return strcmp(id, PRESET_FACTORY_ID) == 0 ? &presets : NULL;
}

CLAP_EXPORT const clap_plugin_entry_t clap_entry = {CLAP_VERSION_INIT, init, deinit, get_factory};
