#include "core/presets.h"

#include "core/preset_file.h"
#include "core/utf8.h"

#include <lv2/atom/atom.h>
#include <lv2/presets/presets.h>
#include <lv2/state/state.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char* read_text(Host* host, const LilvNode* subject, const char* predicate,
                       const char* fallback) {
    LilvNode* key = lilv_new_uri(host->world, predicate);
    LilvNode* value = lilv_world_get(host->world, subject, key, NULL);
    char* text = text_new("%s", value ? lilv_node_as_string(value) : fallback);
    lilv_node_free(value);
    lilv_node_free(key);
    return text;
}

static void add_preset(Host* host, Presets* presets, const LilvNode* uri) {
    lilv_world_load_resource(host->world, uri);
    char* label = read_text(host, uri, LILV_NS_RDFS "label", lilv_node_as_string(uri));
    for (size_t i = 0; i < presets->count; ++i) {
        if (strcasecmp(presets->items[i].label, label) == 0) {
            free(label);
            return;
        }
    }
    presets->items = reallocate(presets->items, presets->count + 1, sizeof(Preset));
    presets->items[presets->count++] =
        (Preset){lilv_node_duplicate(uri), label, read_text(host, uri, LILV_NS_RDFS "comment", "")};
}

static void add_presets_of(Host* host, Presets* presets, const char* plugin_uri) {
    Failure ignored;
    const LilvPlugin* plugin = host_find_plugin(host, plugin_uri, &ignored);
    LilvNode* type = lilv_new_uri(host->world, LV2_PRESETS__Preset);
    LilvNodes* uris = plugin ? lilv_plugin_get_related(plugin, type) : NULL;
    const int saved = stderr_mute();
    LILV_FOREACH(nodes, i, uris) {
        add_preset(host, presets, lilv_nodes_get(uris, i));
    }
    stderr_restore(saved);
    lilv_nodes_free(uris);
    lilv_node_free(type);
}

static int by_label(const void* first, const void* second) {
    return strcasecmp(((const Preset*)first)->label, ((const Preset*)second)->label);
}

Presets presets_read(Host* host, const char* plugin_uri) {
    Presets presets = {allocate(1, sizeof(Preset)), 0};
    add_presets_of(host, &presets, plugin_uri);
    if (plugin_is_main(plugin_uri)) {
        add_presets_of(host, &presets, KALM_URI_MONO);
        add_presets_of(host, &presets, KALM_URI_STEREO);
    }
    qsort(presets.items, presets.count, sizeof(Preset), by_label);
    return presets;
}

void presets_free(Presets* presets) {
    for (size_t i = 0; i < presets->count; ++i) {
        lilv_node_free(presets->items[i].uri);
        free(presets->items[i].label);
        free(presets->items[i].comment);
    }
    free(presets->items);
}

static bool answers_to(const Preset* preset, const char* name) {
    const char* uri = lilv_node_as_string(preset->uri);
    const char* last_part = uri + strlen(uri);
    while (last_part > uri && !strchr(":/#", last_part[-1])) {
        --last_part;
    }
    return strcasecmp(name, preset->label) == 0 || strcmp(name, uri) == 0 ||
           strcasecmp(name, last_part) == 0;
}

static LilvState* load_named(Host* host, const char* plugin_uri, const char* name,
                             Failure* failure) {
    Presets presets = presets_read(host, plugin_uri);
    LilvState* state = NULL;
    failure_set(failure, "no such preset or file; %s",
                presets.count ? "the presets are" : "this plugin has no presets");
    for (size_t i = 0; i < presets.count && !state; ++i) {
        failure_add_item(failure, i, presets.items[i].label);
        if (answers_to(&presets.items[i], name)) {
            state = lilv_state_new_from_world(host->world, &host->map, presets.items[i].uri);
        }
    }
    presets_free(&presets);
    return state;
}

static LilvState* load_any(Host* host, const char* plugin_uri, const char* name, Failure* failure) {
    // A file that happens to be called "car" does not hide the preset; "./car" names the file.
    LilvState* state = load_named(host, plugin_uri, name, failure);
    if (state) {
        return state;
    }
    if (access(name, F_OK) == 0) {
        return preset_file_load(host, name, failure);
    }
    host_scan_path(host);
    return load_named(host, plugin_uri, name, failure);
}

LilvState* preset_load(Host* host, const char* plugin_uri, const char* name, Failure* failure) {
    LilvState* state = load_any(host, plugin_uri, name, failure);
    if (state) {
        const LilvNode* owner_node = lilv_state_get_plugin_uri(state);
        const char* owner = owner_node ? lilv_node_as_string(owner_node) : plugin_uri;
        if (strcmp(owner, plugin_uri) == 0 ||
            (plugin_is_main(owner) && plugin_is_main(plugin_uri))) {
            return state;
        }
        failure_set(failure, "is a preset of another plugin; add --plugin %s", owner);
        lilv_state_free(state);
    }
    failure_name(failure, *name ? name : "''");
    return NULL;
}

typedef struct {
    Host* host;
    const Controls* controls;
    Failure* failure;
    bool has_failed;
} Inspection;

// Some hosts save the meters too.
static bool is_meter(const Controls* controls, const char* symbol) {
    for (size_t i = 0; i < controls->count; ++i) {
        if (strcmp(controls->items[i].symbol, symbol) == 0) {
            return !controls->items[i].is_input;
        }
    }
    return false;
}

static void inspect_value(const char* symbol, void* context, const void* body, uint32_t size,
                          uint32_t type) {
    Inspection* inspection = context;
    Failure* failure = inspection->failure;
    if (inspection->has_failed || is_meter(inspection->controls, symbol)) {
        return;
    }
    const Control* control = controls_find(inspection->controls, symbol, strlen(symbol), failure);
    float value = 0;
    inspection->has_failed =
        !control || !(host_atom_number(inspection->host, body, size, type, &value)
                          ? control_check(control, value, failure)
                          : FAIL(failure, "the value of %s is not a number", symbol));
}

bool preset_check(Host* host, const LilvState* state, const Controls* controls, Failure* failure) {
    Inspection inspection = {host, controls, failure, false};
    lilv_state_emit_port_values(state, inspect_value, &inspection);
    return !inspection.has_failed;
}

typedef struct {
    Host* host;
    const char* symbol;
    float value;
} Query;

static void answer_query(const char* symbol, void* context, const void* body, uint32_t size,
                         uint32_t type) {
    Query* query = context;
    if (strcmp(symbol, query->symbol) == 0) {
        host_atom_number(query->host, body, size, type, &query->value);
    }
}

float preset_port_value(Host* host, const LilvState* state, const char* symbol) {
    Query query = {host, symbol, 0};
    lilv_state_emit_port_values(state, answer_query, &query);
    return query.value;
}

char* preset_to_turtle(Host* host, LilvState* state, const char* label) {
    // lilv abbreviates with these, but declares them only when it writes a file itself.
    static const char prefixes[] = "@prefix atom: <" LV2_ATOM_PREFIX "> .\n"
                                   "@prefix lv2: <" LV2_CORE_PREFIX "> .\n"
                                   "@prefix pset: <" LV2_PRESETS_PREFIX "> .\n"
                                   "@prefix rdf: <" LILV_NS_RDF "> .\n"
                                   "@prefix rdfs: <" LILV_NS_RDFS "> .\n"
                                   "@prefix state: <" LV2_STATE_PREFIX "> .\n"
                                   "@prefix xsd: <" LILV_NS_XSD "> .\n";
    char* valid_label = utf8_mended(label);
    lilv_state_set_label(state, valid_label);
    free(valid_label);
    // The empty URI stands for the file itself, wherever it is moved.
    char* written = lilv_state_to_string(host->world, &host->map, &host->unmap, state, "", NULL);
    char* turtle = text_new("%s\n%s", prefixes, written);
    lilv_free(written);
    return turtle;
}

char* preset_manifest(const char* plugin_uri, const char* file_name) {
    return text_new("<%s>\n\ta <" LV2_PRESETS__Preset "> ;\n\t<" LV2_CORE__appliesTo "> <%s> ;\n"
                    "\t<" LILV_NS_RDFS "seeAlso> <%s> .\n",
                    file_name,
                    plugin_is_main(plugin_uri) ? KALM_URI_MONO ">, <" KALM_URI_STEREO : plugin_uri,
                    file_name);
}
