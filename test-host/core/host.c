#include "core/host.h"

#include <lv2/atom/atom.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri) {
    Host* host = handle;
    for (size_t i = 0; i < host->uri_count; ++i) {
        if (strcmp(host->uris[i], uri) == 0) {
            return (LV2_URID)(i + 1);
        }
    }
    host->uris = reallocate(host->uris, host->uri_count + 1, sizeof *host->uris);
    host->uris[host->uri_count] = text_new("%s", uri);
    return (LV2_URID)++host->uri_count;
}

static const char* unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID urid) {
    const Host* host = handle;
    return urid >= 1 && urid <= host->uri_count ? host->uris[urid - 1] : NULL;
}

static bool load_bundle_beside(Host* host, const char* folder, const char* relative_path) {
    char* manifest = text_new("%s/%s/kalm.lv2/manifest.ttl", folder, relative_path);
    char* found = realpath(manifest, NULL);
    free(manifest);
    if (!found) {
        return false;
    }
    strrchr(found, '/')[1] = '\0';
    LilvNode* bundle = lilv_new_file_uri(host->world, NULL, found);
    lilv_world_load_bundle(host->world, bundle);
    lilv_node_free(bundle);
    free(found);
    return true;
}

static bool load_own_bundle(Host* host) {
    char* folder = realpath("/proc/self/exe", NULL);
    if (!folder) {
        return false;
    }
    *strrchr(folder, '/') = '\0';
    const char* const places[] = {KALM_INSTALLED_LV2_FROM_BIN, "../lib/lv2"}; // installed, built
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(places) && !found; ++i) {
        found = load_bundle_beside(host, folder, places[i]);
    }
    free(folder);
    return found;
}

// lilv 0.24 crashes on a relative folder in LV2_PATH.
static void anchor_path(Host* host) {
    const char* rest = getenv("LV2_PATH");
    if (!rest) {
        return;
    }
    char* here = getcwd(NULL, 0);
    char* path = text_new("%s", "");
    while (*rest) {
        const int length = (int)strcspn(rest, ":");
        const bool is_relative = !strchr("/~$", *rest);
        if (length > 0 && (here || !is_relative)) {
            char* longer = text_new("%s%s%s%s%.*s", path, *path ? ":" : "", is_relative ? here : "",
                                    is_relative ? "/" : "", length, rest);
            free(path);
            path = longer;
        }
        rest += length + (rest[length] == ':');
    }
    LilvNode* value = lilv_new_string(host->world, path);
    lilv_world_set_option(host->world, LILV_OPTION_LV2_PATH, value);
    lilv_node_free(value);
    free(path);
    free(here);
}

void host_scan_path(Host* host) {
    if (!host->has_scanned) {
        anchor_path(host);
        // Other people's broken bundles, and a second copy of ours, are no news to our user.
        const int saved = stderr_mute();
        lilv_world_load_all(host->world);
        stderr_restore(saved);
        host->has_scanned = true;
    }
}

Host* host_new(void) {
    Host* host = allocate(1, sizeof *host);
    host->world = lilv_world_new();
    host->map = (LV2_URID_Map){host, map_uri};
    host->unmap = (LV2_URID_Unmap){host, unmap_uri};
    if (!load_own_bundle(host)) {
        host_scan_path(host);
    }
    return host;
}

void host_free(Host* host) {
    if (!host) {
        return;
    }
    lilv_world_free(host->world);
    for (size_t i = 0; i < host->uri_count; ++i) {
        free(host->uris[i]);
    }
    free(host->uris);
    free(host);
}

const LilvPlugin* host_find_plugin(Host* host, const char* uri, Failure* failure) {
    if (!plugin_is_kalm(uri)) {
        host_scan_path(host);
    }
    const LilvPlugins* plugins = lilv_world_get_all_plugins(host->world);
    LILV_FOREACH(plugins, i, plugins) {
        const LilvPlugin* plugin = lilv_plugins_get(plugins, i);
        if (strcmp(plugin_uri(plugin), uri) == 0) {
            return plugin;
        }
    }
    failure_set(failure,
                "%s: no such plugin beside this program or on LV2_PATH; Kalm's are " KALM_URI_MONO
                ", " KALM_URI_STEREO " and " KALM_URI_CLASSIC ", and lv2ls lists the others",
                uri);
    return NULL;
}

bool plugin_is_kalm(const char* uri) {
    return strncmp(uri, KALM_URI_PREFIX, strlen(KALM_URI_PREFIX)) == 0;
}

bool plugin_is_main(const char* uri) {
    return strcmp(uri, KALM_URI_MONO) == 0 || strcmp(uri, KALM_URI_STEREO) == 0;
}

const char* plugin_uri(const LilvPlugin* plugin) {
    return lilv_node_as_uri(lilv_plugin_get_uri(plugin));
}

bool host_port_is(Host* host, const LilvPlugin* plugin, const LilvPort* port, const char* type) {
    LilvNode* node = lilv_new_uri(host->world, type);
    const bool answer = lilv_port_is_a(plugin, port, node);
    lilv_node_free(node);
    return answer;
}

bool host_port_has(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                   const char* property) {
    LilvNode* node = lilv_new_uri(host->world, property);
    const bool answer = lilv_port_has_property(plugin, port, node);
    lilv_node_free(node);
    return answer;
}

LilvNode* host_port_get(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                        const char* predicate) {
    LilvNode* node = lilv_new_uri(host->world, predicate);
    LilvNode* value = lilv_port_get(plugin, port, node);
    lilv_node_free(node);
    return value;
}

float host_port_number(Host* host, const LilvPlugin* plugin, const LilvPort* port,
                       const char* predicate, float fallback) {
    LilvNode* node = host_port_get(host, plugin, port, predicate);
    const float number = node ? lilv_node_as_float(node) : NAN;
    lilv_node_free(node);
    return isnan(number) ? fallback : number;
}

bool host_atom_number(Host* host, const void* body, uint32_t size, LV2_URID type, float* number) {
    if (type == map_uri(host, LV2_ATOM__Float) && size == sizeof(float)) {
        *number = *(const float*)body;
    } else if (type == map_uri(host, LV2_ATOM__Double) && size == sizeof(double)) {
        *number = (float)*(const double*)body;
    } else if (type == map_uri(host, LV2_ATOM__Long) && size == sizeof(int64_t)) {
        *number = (float)*(const int64_t*)body;
    } else if ((type == map_uri(host, LV2_ATOM__Int) || type == map_uri(host, LV2_ATOM__Bool)) &&
               size == sizeof(int32_t)) {
        *number = (float)*(const int32_t*)body;
    } else {
        return false;
    }
    return true;
}
