#include "bundle.h"

#include "check.h"
#include "clip.h"
#include "expect.h"

#include <dlfcn.h>
#include <lv2/atom/atom.h>
#include <pthread.h>
#include <string.h>

enum {
    MAX_PLUGINS = 8,
    MAX_URIS = 256,
    MAX_URI_BYTES = 128,
};

static const char uri_prefix[] = "urn:kalm:";

static LilvWorld* world;
static PluginInfo plugins[MAX_PLUGINS];
static size_t plugin_count;

static pthread_mutex_t uri_lock = PTHREAD_MUTEX_INITIALIZER;
static char uris[MAX_URIS][MAX_URI_BYTES];
static LilvNode* nodes[MAX_URIS];
static LV2_URID uri_count;

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri) {
    (void)handle;
    pthread_mutex_lock(&uri_lock);
    LV2_URID urid = 1;
    while (urid <= uri_count && strcmp(uris[urid], uri) != 0) {
        urid++;
    }
    if (urid > uri_count) {
        CHECK(urid < MAX_URIS && strlen(uri) < MAX_URI_BYTES);
        snprintf(uris[++uri_count], MAX_URI_BYTES, "%s", uri);
    }
    pthread_mutex_unlock(&uri_lock);
    return urid;
}

LV2_URID_Map* bundle_map(void) {
    static LV2_URID_Map map = {NULL, map_uri};
    return &map;
}

static const LilvNode* node(const char* uri) {
    const LV2_URID urid = map_uri(NULL, uri);
    if (!nodes[urid]) {
        nodes[urid] = lilv_new_uri(world, uri);
    }
    return nodes[urid];
}

static int compare_floats(const void* first, const void* second) {
    const float difference = *(const float*)first - *(const float*)second;
    return (difference > 0.0F) - (difference < 0.0F);
}

static void read_choices(const LilvPlugin* plugin, const LilvPort* port, PortInfo* info) {
    LilvScalePoints* points = lilv_port_get_scale_points(plugin, port);
    LILV_FOREACH(scale_points, i, points) {
        CHECK(info->choice_count < MAX_CHOICES);
        info->choices[info->choice_count++] =
            lilv_node_as_float(lilv_scale_point_get_value(lilv_scale_points_get(points, i)));
    }
    lilv_scale_points_free(points);
    qsort(info->choices, info->choice_count, sizeof(float), compare_floats);
}

static int controls_first(const void* first, const void* second) {
    const PortInfo* ports[] = {first, second};
    int ranks[2];
    for (size_t i = 0; i < 2; i++) {
        const bool is_control = ports[i]->is_input && !ports[i]->is_audio;
        ranks[i] = (int)ports[i]->index + (is_control ? 0 : MAX_PORTS);
    }
    return ranks[0] - ranks[1];
}

static void read_ports(PluginInfo* info) {
    const LilvPlugin* plugin = info->lilv;
    float minima[MAX_PORTS];
    float maxima[MAX_PORTS];
    float defaults[MAX_PORTS];
    const uint32_t count = lilv_plugin_get_num_ports(plugin);
    CHECK(count > 0 && count <= MAX_PORTS);
    lilv_plugin_get_port_ranges_float(plugin, minima, maxima, defaults);
    for (uint32_t i = 0; i < count; i++) {
        const LilvPort* port = lilv_plugin_get_port_by_index(plugin, i);
        if (lilv_port_is_a(plugin, port, node(LV2_ATOM__AtomPort))) {
            continue;
        }
        PortInfo* read = &info->ports[info->port_count++];
        *read = (PortInfo){
            .symbol = lilv_node_as_string(lilv_port_get_symbol(plugin, port)),
            .index = i,
            .is_input = lilv_port_is_a(plugin, port, node(LV2_CORE__InputPort)),
            .is_audio = lilv_port_is_a(plugin, port, node(LV2_CORE__AudioPort)),
            .is_switch = lilv_port_has_property(plugin, port, node(LV2_CORE__toggled)),
            .is_integer = lilv_port_has_property(plugin, port, node(LV2_CORE__integer)),
            .minimum = minima[i],
            .maximum = maxima[i],
            .default_value = defaults[i],
        };
        read_choices(plugin, port, read);
        info->channel_count += read->is_input && read->is_audio;
        const bool is_control = read->is_input && !read->is_audio;
        // Up to the last audio port there is no gap, and the controls come first.
        if (info->shared_count == 0 || read->is_audio) {
            CHECK(info->port_count == i + 1);
            CHECK(!is_control || info->control_count == i);
        }
        info->control_count += is_control;
        info->shared_count = read->is_audio ? i + 1 : info->shared_count;
    }
    qsort(info->ports, info->port_count, sizeof *info->ports, controls_first);
}

void find_function(const char* path, const char* name, void* function) {
    void* library = dlopen(path, RTLD_NOW);
    void* address = library ? dlsym(library, name) : NULL;
    if (!address) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    memcpy(function, &address, sizeof address);
}

static void read_plugin(const LV2_Descriptor* lv2, const LADSPA_Descriptor* ladspa) {
    CHECK(plugin_count < MAX_PLUGINS && ladspa != NULL);
    PluginInfo* info = &plugins[plugin_count++];
    info->uri = lv2->URI;
    info->lv2 = lv2;
    info->ladspa = ladspa;
    info->lilv = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), node(lv2->URI));
    CHECK(info->lilv != NULL);
    read_ports(info);
}

static void unload(void) {
    for (size_t i = 0; i < MAX_URIS; i++) {
        lilv_node_free(nodes[i]);
    }
    lilv_world_free(world);
}

LilvWorld* bundle_world(void) {
    if (world) {
        return world;
    }
    world = lilv_world_new();
    CHECK(world != NULL && atexit(unload) == 0);
    LilvNode* folder = lilv_new_file_uri(world, NULL, KALM_BUNDLE_DIR "/");
    lilv_world_load_bundle(world, folder);
    lilv_node_free(folder);

    LV2_Descriptor_Function lv2_at = NULL;
    LADSPA_Descriptor_Function ladspa_at = NULL;
    find_function(KALM_LV2_BINARY, "lv2_descriptor", &lv2_at);
    find_function(KALM_LADSPA_BINARY, "ladspa_descriptor", &ladspa_at);
    for (uint32_t i = 0; lv2_at(i); i++) {
        read_plugin(lv2_at(i), ladspa_at(i));
    }
    CHECK(ladspa_at(plugin_count) == NULL);
    CHECK(lilv_plugins_size(lilv_world_get_all_plugins(world)) == plugin_count);
    return world;
}

const LilvNode* bundle_node(const char* uri) {
    bundle_world();
    return node(uri);
}

const PluginInfo* bundle_plugin_at(size_t index) {
    bundle_world();
    return index < plugin_count ? &plugins[index] : NULL;
}

const PortInfo* bundle_port(const PluginInfo* plugin, const char* symbol) {
    for (size_t i = 0; i < plugin->port_count; i++) {
        if (strcmp(plugin->ports[i].symbol, symbol) == 0) {
            return &plugin->ports[i];
        }
    }
    return NULL;
}

static const char* name_of(const PluginInfo* plugin) {
    return plugin->uri + strlen(uri_prefix);
}

static const char* selector_of(const PluginInfo* plugin) {
    return bundle_port(plugin, "method") ? "method" : "estimator";
}

Variant bundle_variant(const char* name, float choice) {
    size_t index = 0;
    while (bundle_plugin_at(index) && strcmp(name_of(&plugins[index]), name) != 0) {
        index++;
    }
    CHECK(index < plugin_count);
    Variant variant = {&plugins[index], selector_of(&plugins[index]), choice, false, "", false};
    snprintf(variant.name, sizeof variant.name, "%s %s=%g", name, variant.selector, choice);
    return variant;
}

Variant bundle_default_variant(const char* name) {
    const Variant first = bundle_variant(name, 0.0F);
    return bundle_variant(name, bundle_port(first.plugin, first.selector)->default_value);
}

static void run_case(Variant variant, void (*test)(Variant variant)) {
    expect_case("%s", variant.name);
    test(variant);
    clip_free_all();
}

void for_each_variant(const char* name, void (*test)(Variant variant)) {
    for (size_t i = 0; bundle_plugin_at(i); i++) {
        if (name && strcmp(name_of(&plugins[i]), name) != 0) {
            continue;
        }
        const PortInfo* selector = bundle_port(&plugins[i], selector_of(&plugins[i]));
        CHECK(selector != NULL && selector->choice_count > 1);
        for (size_t choice = 0; choice < selector->choice_count; choice++) {
            Variant variant = bundle_variant(name_of(&plugins[i]), selector->choices[choice]);
            run_case(variant, test);
            if (bundle_port(&plugins[i], "low_latency")) {
                const size_t length = strlen(variant.name);
                snprintf(variant.name + length, sizeof variant.name - length, " low_latency=1");
                variant.low_latency = true;
                run_case(variant, test);
            }
        }
    }
}

void for_each_denoiser(void (*test)(Variant variant)) {
    for_each_variant("mono", test);
    for_each_variant("stereo", test);
}

void for_each_with_all_on(void (*test)(Variant variant)) {
    const Variant usual = bundle_default_variant("stereo");
    const PortInfo* selector = bundle_port(usual.plugin, usual.selector);
    for (size_t i = 0; i <= selector->choice_count; i++) {
        const bool low_latency = i == selector->choice_count;
        Variant variant = low_latency ? usual : bundle_variant("stereo", selector->choices[i]);
        const size_t length = strlen(variant.name);
        snprintf(variant.name + length, sizeof variant.name - length, " low_latency=%d, all on",
                 low_latency);
        variant.low_latency = low_latency;
        variant.has_all_on = true;
        run_case(variant, test);
    }
}
