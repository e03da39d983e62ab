// The player's LV2 side, which is the reference for the others. It needs no lilv.
#include "check.h"
#include "lv2/port_indices.h"
#include "player.h"
#include "system.h"

#include <lv2/core/lv2.h>

typedef struct {
    const LV2_Descriptor* descriptor;
    LV2_Handle handle;
    float ports[PLUGIN_MAX_PORTS];
} Host;

static void open_plugin(Player* player) {
    Host* host = player->own = calloc(1, sizeof *host);
    CHECK(host != NULL && plugin_defaults(player->plugin, host->ports) == KALM_OK);
    LV2_Descriptor_Function descriptor_at = NULL;
    module_find(player->module, "lv2_descriptor", &descriptor_at);
    host->descriptor = descriptor_at(player->plugin->channel_count - 1);
}

static void close_plugin(Player* player) {
    CHECK(((Host*)player->own)->handle == NULL);
}

static void start(Player* player, double rate_hz) {
    Host* host = player->own;
    const LV2_Feature* no_features[] = {NULL};
    host->handle = host->descriptor->instantiate(host->descriptor, rate_hz, "", no_features);
    CHECK(host->handle != NULL);
    for (uint32_t port = 0; plugin_port(player->plugin, port); port++) {
        host->descriptor->connect_port(host->handle, port_index_of(player->plugin, port),
                                       &host->ports[port]);
    }
    host->descriptor->activate(host->handle);
}

static void stop(Player* player) {
    Host* host = player->own;
    host->descriptor->cleanup(host->handle);
    host->handle = NULL;
}

static void run(Player* player, float** channels, uint32_t frame_count) {
    Host* host = player->own;
    const Plugin* plugin = player->plugin;
    for (size_t i = 0; i < player->change_count; i++) {
        const Change change = player->changes[i];
        const bool is_bypass = plugin_port(plugin, change.port)->kind == PORT_ENABLED;
        host->ports[change.port] = is_bypass ? 1.0F - change.value : change.value;
    }
    for (unsigned i = 0; i < 2 * plugin->channel_count; i++) {
        host->descriptor->connect_port(host->handle, plugin_base_port_count(plugin) + i,
                                       channels[i % plugin->channel_count]);
    }
    host->descriptor->run(host->handle, frame_count);
}

static float get(Player* player, size_t port) {
    return ((Host*)player->own)->ports[port];
}

const Format lv2_format = {
    .name = "lv2",
    .path = "lv2/kalm.lv2/kalm" ON_WINDOWS_ELSE(".dll", ".so"),
    .open = open_plugin,
    .close = close_plugin,
    .start = start,
    .stop = stop,
    .run = run,
    .get = get,
};
