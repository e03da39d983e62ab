#include "core/effect.h"

#include "core/lv2_features.h"

#include <errno.h>
#include <lv2/atom/atom.h>
#include <lv2/resize-port/resize-port.h>
#include <lv2/state/state.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <tones_interface.h>

enum {
    MIN_ATOM_BYTES = 65536,
    MAX_LATENCY_FRAMES = 1 << 22,
};

typedef enum {
    PORT_UNUSED,
    PORT_AUDIO,
    PORT_SILENT, // side chain or control voltage
    PORT_CONTROL,
    PORT_ATOM,
} PortKind;

typedef struct {
    PortKind kind;
    bool is_input;
    const char* symbol;
    void* buffer;
    size_t size_bytes;
} Port;

struct Effect {
    Host* host;
    const LilvPlugin* plugin;
    Features* features;
    LilvInstance* instance;
    Port* ports;
    uint32_t port_count;
    const float* latency_frames;
    LV2_URID sequence_type;
    LV2_URID chunk_type;
    bool is_active;
};

static PortKind port_kind(Host* host, const LilvPlugin* plugin, const LilvPort* port) {
    if (host_port_is(host, plugin, port, LV2_CORE__AudioPort)) {
        const bool is_side = host_port_has(host, plugin, port, LV2_CORE_PREFIX "isSideChain");
        return is_side ? PORT_SILENT : PORT_AUDIO;
    }
    if (host_port_is(host, plugin, port, LV2_CORE__ControlPort)) {
        return PORT_CONTROL;
    }
    if (host_port_is(host, plugin, port, LV2_CORE__CVPort)) {
        return PORT_SILENT;
    }
    return host_port_is(host, plugin, port, LV2_ATOM__AtomPort) ? PORT_ATOM : PORT_UNUSED;
}

static bool prepare_port(Effect* effect, uint32_t index, uint32_t block_frames, Failure* failure) {
    Host* host = effect->host;
    const LilvPlugin* plugin = effect->plugin;
    const LilvPort* described = lilv_plugin_get_port_by_index(plugin, index);
    Port* port = &effect->ports[index];
    port->kind = port_kind(host, plugin, described);
    port->is_input = host_port_is(host, plugin, described, LV2_CORE__InputPort);
    port->symbol = lilv_node_as_string(lilv_port_get_symbol(plugin, described));
    if (port->kind == PORT_UNUSED) {
        return host_port_has(host, plugin, described, LV2_CORE__connectionOptional) ||
               FAIL(failure, "%s: port %s is of an unknown type", plugin_uri(plugin), port->symbol);
    }
    port->size_bytes = sizeof(float) * (port->kind == PORT_CONTROL ? 1 : block_frames);
    if (port->kind == PORT_ATOM) {
        const float wanted =
            host_port_number(host, plugin, described, LV2_RESIZE_PORT__minimumSize, 0);
        port->size_bytes = (size_t)fmaxf(wanted, MIN_ATOM_BYTES);
    }
    port->buffer = allocate(port->size_bytes, 1);
    if (port->kind == PORT_CONTROL && port->is_input) {
        const float least = host_port_number(host, plugin, described, LV2_CORE__minimum, 0);
        *(float*)port->buffer = host_port_number(host, plugin, described, LV2_CORE__default, least);
    } else if (port->kind == PORT_CONTROL) {
        LilvNode* role = host_port_get(host, plugin, described, LV2_CORE__designation);
        if (host_port_has(host, plugin, described, LV2_CORE__reportsLatency) ||
            (role && strcmp(lilv_node_as_string(role), LV2_CORE__latency) == 0)) {
            effect->latency_frames = port->buffer;
        }
        lilv_node_free(role);
    }
    return true;
}

static void restore_default_state(Effect* effect) {
    LilvWorld* world = effect->host->world;
    const LilvNode* uri = lilv_plugin_get_uri(effect->plugin);
    LilvNode* predicate = lilv_new_uri(world, LV2_STATE__state);
    if (lilv_world_ask(world, uri, predicate, NULL)) {
        LilvState* state = lilv_state_new_from_world(world, &effect->host->map, uri);
        if (state) {
            Failure ignored;
            effect_restore(effect, state, false, &ignored);
            lilv_state_free(state);
        }
    }
    lilv_node_free(predicate);
}

static bool start(Effect* effect, double rate_hz, uint32_t block_frames, Failure* failure) {
    const char* uri = plugin_uri(effect->plugin);
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        if (!prepare_port(effect, i, block_frames, failure)) {
            return false;
        }
    }
    if (!effect_input(effect, 0) || !effect_output(effect, 0)) {
        return FAIL(failure, "%s is not an effect: it lacks an audio input or output", uri);
    }
    if (!features_suffice(effect->features, effect->plugin, failure)) {
        return false;
    }
    errno = 0;
    effect->instance =
        lilv_plugin_instantiate(effect->plugin, rate_hz, features_list(effect->features));
    if (!effect->instance) {
        return errno == ENOMEM ? FAIL(failure, "out of memory")
                               : FAIL(failure, "%s would not start at %g Hz", uri, rate_hz);
    }
    features_attach(effect->features, effect->instance);
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        lilv_instance_connect_port(effect->instance, i, effect->ports[i].buffer);
    }
    restore_default_state(effect);
    return true;
}

Effect* effect_new(Host* host, const LilvPlugin* plugin, double rate_hz, uint32_t max_block_frames,
                   Failure* failure) {
    Effect* effect = allocate(1, sizeof *effect);
    effect->host = host;
    effect->plugin = plugin;
    effect->features = features_new(host, rate_hz, max_block_frames);
    effect->port_count = lilv_plugin_get_num_ports(plugin);
    effect->ports = allocate(effect->port_count, sizeof *effect->ports);
    effect->sequence_type = host->map.map(host, LV2_ATOM__Sequence);
    effect->chunk_type = host->map.map(host, LV2_ATOM__Chunk);
    if (!start(effect, rate_hz, max_block_frames, failure)) {
        effect_free(effect);
        return NULL;
    }
    return effect;
}

void effect_free(Effect* effect) {
    if (!effect) {
        return;
    }
    if (effect->is_active) {
        lilv_instance_deactivate(effect->instance);
    }
    lilv_instance_free(effect->instance);
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        free(effect->ports[i].buffer);
    }
    free(effect->ports);
    features_free(effect->features);
    free(effect);
}

static float* audio_buffer(const Effect* effect, bool is_input, size_t index) {
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        const Port* port = &effect->ports[i];
        if (port->kind == PORT_AUDIO && port->is_input == is_input && index-- == 0) {
            return port->buffer;
        }
    }
    return NULL;
}

float* effect_input(const Effect* effect, size_t index) {
    return audio_buffer(effect, true, index);
}

float* effect_output(const Effect* effect, size_t index) {
    return audio_buffer(effect, false, index);
}

float* effect_control(const Effect* effect, const char* symbol) {
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        const Port* port = &effect->ports[i];
        if (port->kind == PORT_CONTROL && strcmp(port->symbol, symbol) == 0) {
            return port->buffer;
        }
    }
    return NULL;
}

void effect_set(Effect* effect, const char* symbol, float value) {
    float* control = effect_control(effect, symbol);
    if (control) {
        *control = value;
    }
}

// An input holds an empty sequence; an output tells the plugin how much room it has.
static void reset_atom_port(const Effect* effect, const Port* port) {
    LV2_Atom* atom = port->buffer;
    if (port->is_input) {
        *atom = (LV2_Atom){sizeof(LV2_Atom_Sequence_Body), effect->sequence_type};
    } else {
        *atom = (LV2_Atom){(uint32_t)(port->size_bytes - sizeof *atom), effect->chunk_type};
    }
}

void effect_run(Effect* effect, uint32_t frame_count) {
    if (!effect->is_active) {
        lilv_instance_activate(effect->instance);
        effect->is_active = true;
    }
    for (uint32_t i = 0; i < effect->port_count; ++i) {
        if (effect->ports[i].kind == PORT_ATOM) {
            reset_atom_port(effect, &effect->ports[i]);
        }
    }
    lilv_instance_run(effect->instance, frame_count);
    features_end_run(effect->features);
}

size_t effect_latency_frames(const Effect* effect) {
    const float reported = effect->latency_frames ? *effect->latency_frames : 0;
    return reported > 0 ? (size_t)lrintf(fminf(reported, MAX_LATENCY_FRAMES)) : 0;
}

static const void* get_port_value(const char* symbol, void* context, uint32_t* size,
                                  uint32_t* type) {
    Effect* effect = context;
    *size = sizeof(float);
    *type = effect->host->map.map(effect->host, LV2_ATOM__Float);
    return effect_control(effect, symbol);
}

static void set_port_value(const char* symbol, void* context, const void* value, uint32_t size,
                           uint32_t type) {
    Effect* effect = context;
    float number = 0;
    if (host_atom_number(effect->host, value, size, type, &number)) {
        effect_set(effect, symbol, number);
    }
}

size_t effect_tones(const Effect* effect, KalmTone* tones, size_t capacity) {
    const KalmTonesInterface* interface =
        lilv_instance_get_extension_data(effect->instance, KALM_TONES_INTERFACE_URI);
    return interface ? interface->tones(lilv_instance_get_handle(effect->instance), tones, capacity)
                     : 0;
}

LilvState* effect_save(Effect* effect) {
    return lilv_state_new_from_instance(effect->plugin, effect->instance, &effect->host->map, NULL,
                                        NULL, NULL, NULL, get_port_value, effect,
                                        LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE,
                                        features_list(effect->features));
}

// lilv drops the status of a restore, so the plugin's log has to tell.
bool effect_restore(Effect* effect, const LilvState* state, bool with_controls, Failure* failure) {
    features_take_error(effect->features, failure);
    lilv_state_restore(state, effect->instance, with_controls ? set_port_value : NULL, effect, 0,
                       features_list(effect->features));
    return !features_take_error(effect->features, failure);
}
