// Lists the factory presets for a host's browser. The defaults come first, with the key "default".
#ifndef KALM_PLUGIN_CLAP_PRESET_DISCOVERY_H
#define KALM_PLUGIN_CLAP_PRESET_DISCOVERY_H

#include "description.h"
#include "preset_api.h"
#include "presets.h"

// The host frees it through its `destroy`. NULL when out of memory.
const PresetProvider* preset_provider_new(const Plugin* plugin,
                                          const PresetProviderDescriptor* descriptor,
                                          const PresetIndexer* indexer);

// NULL if the plugin has none with this key.
const Preset* preset_named(const Plugin* plugin, const char* key);

#endif
