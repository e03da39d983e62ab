// The binary interface of CLAP 1.2's preset discovery and preset loading. The headers that Debian
// has are of CLAP 1.1, which lacks both. What Kalm does not call is left untyped.
#ifndef KALM_PLUGIN_CLAP_PRESET_API_H
#define KALM_PLUGIN_CLAP_PRESET_API_H

#include <clap/plugin.h>

#define PRESET_LOAD_ID "clap.preset-load/2"
#define PRESET_FACTORY_ID "clap.preset-discovery-factory/2"

enum {
    PRESET_LOCATION_PLUGIN = 1, // a kind of location: inside the binary, and without a path
    PRESET_IS_FACTORY_CONTENT = 1,
};

typedef void (*Uncalled)(void);

// The plugin's extension, and the host's.
typedef struct {
    bool (*from_location)(const clap_plugin_t* plugin, uint32_t kind, const char* path,
                          const char* key);
} PresetLoader;

typedef struct {
    void (*on_error)(const clap_host_t* host, uint32_t kind, const char* path, const char* key,
                     int32_t system_error, const char* message);
    void (*loaded)(const clap_host_t* host, uint32_t kind, const char* path, const char* key);
} PresetListener;

// The host's side of discovery.
typedef struct {
    const char* format;
    const char* id;
} PresetPluginId;

typedef struct PresetReceiver PresetReceiver;
struct PresetReceiver {
    void* data;
    Uncalled on_error;
    bool (*begin_preset)(const PresetReceiver* receiver, const char* name, const char* key);
    void (*add_plugin_id)(const PresetReceiver* receiver, const PresetPluginId* id);
    Uncalled set_soundpack_id;
    Uncalled set_flags;
    Uncalled add_creator;
    void (*set_description)(const PresetReceiver* receiver, const char* description);
};

typedef struct {
    uint32_t flags;
    const char* name;
    uint32_t kind;
    const char* path;
} PresetLocation;

typedef struct PresetIndexer PresetIndexer;
struct PresetIndexer {
    clap_version_t clap_version;
    const char* name;
    const char* vendor;
    const char* url;
    const char* version;
    void* data;
    Uncalled declare_filetype;
    bool (*declare_location)(const PresetIndexer* indexer, const PresetLocation* location);
};

// The plugin's side.
typedef struct {
    clap_version_t clap_version;
    const char* id;
    const char* name;
    const char* vendor;
} PresetProviderDescriptor;

typedef struct PresetProvider PresetProvider;
struct PresetProvider {
    const PresetProviderDescriptor* descriptor;
    void* data;
    bool (*init)(const PresetProvider* provider);
    void (*destroy)(const PresetProvider* provider);
    bool (*get_metadata)(const PresetProvider* provider, uint32_t kind, const char* path,
                         const PresetReceiver* receiver);
    const void* (*get_extension)(const PresetProvider* provider, const char* id);
};

typedef struct PresetFactory PresetFactory;
struct PresetFactory {
    uint32_t (*count)(const PresetFactory* factory);
    const PresetProviderDescriptor* (*get_descriptor)(const PresetFactory* factory, uint32_t index);
    const PresetProvider* (*create)(const PresetFactory* factory, const PresetIndexer* indexer,
                                    const char* id);
};

#endif
