// The LV2 world: finding plugins and mapping URIs. For one thread.
#ifndef KALM_HOST_HOST_H
#define KALM_HOST_HOST_H

#include "core/failure.h"

#include <lilv/lilv.h>
#include <lv2/urid/urid.h>

#define KALM_URI_PREFIX "urn:kalm:"
#define KALM_URI_MONO KALM_URI_PREFIX "mono"
#define KALM_URI_STEREO KALM_URI_PREFIX "stereo"
#define KALM_URI_CLASSIC KALM_URI_PREFIX "classic"

typedef struct {
    LilvWorld* world;
    LV2_URID_Map map;
    LV2_URID_Unmap unmap;
    char** uris; // URID n is uris[n - 1]
    size_t uri_count;
    bool has_scanned;
} Host;

// Loads the Kalm bundle that was built or installed with the running program.
Host* host_new(void);
void host_free(Host* host);

// Also loads all that is on the LV2 path. This is slow, so it waits until something is missing.
void host_scan_path(Host* host);

const LilvPlugin* host_find_plugin(Host* host, const char* uri, Failure* failure);

bool plugin_is_kalm(const char* uri);

// Whether this is the main denoiser, mono or stereo.
bool plugin_is_main(const char* uri);
const char* plugin_uri(const LilvPlugin* plugin);

// Questions to the Turtle, by URI.
bool host_port_is(Host* host, const LilvPlugin* plugin, const LilvPort* port, const char* type);
bool host_port_has(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                   const char* property);

float host_port_number(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                       const char* predicate, float fallback);

// The caller frees the result, which may be NULL, with lilv_node_free.
LilvNode* host_port_get(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                        const char* predicate);

// Reads a port value of a state, whichever numeric atom type it has.
bool host_atom_number(Host* host, const void* body, uint32_t size, LV2_URID type, float* number);

#endif
