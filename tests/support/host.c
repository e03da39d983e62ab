#include "host.h"

#include "check.h"

#include <lv2/atom/atom.h>
#include <lv2/log/log.h>
#include <string.h>

static _Thread_local char log_text[256];

__attribute__((format(printf, 3, 0))) static int
log_vprintf(LV2_Log_Handle handle, LV2_URID type, const char* format, va_list arguments) {
    (void)handle;
    (void)type;
    return vsnprintf(log_text, sizeof log_text, format, arguments);
}

const char* host_take_log(void) {
    static _Thread_local char taken[sizeof log_text];
    memcpy(taken, log_text, sizeof taken);
    log_text[0] = '\0';
    return taken;
}

static bool instantiate(Host* host, Variant variant, Format format, double rate_hz,
                        const LV2_Feature* feature) {
    static LV2_Log_Log log = {.vprintf = log_vprintf};
    const PluginInfo* plugin = variant.plugin;
    *host = (Host){.plugin = plugin, .format = format};
    for (size_t i = 0; i < plugin->control_count; i++) {
        const PortInfo* port = &plugin->ports[i];
        const bool is_raised = variant.has_all_on && port->index >= plugin->shared_count;
        host->values[i] = is_raised ? port->maximum : port->default_value;
    }
    *host_port(host, variant.selector) = variant.choice;
    if (variant.low_latency) {
        *host_port(host, "low_latency") = 1.0F;
    }
    if (format == FORMAT_LV2) {
        const LV2_Feature map_feature = {LV2_URID__map, bundle_map()};
        const LV2_Feature log_feature = {LV2_LOG__log, &log};
        const LV2_Feature* const features[] = {&map_feature, &log_feature, feature, NULL};
        host->handle =
            plugin->lv2->instantiate(plugin->lv2, rate_hz, KALM_BUNDLE_DIR "/", features);
    } else {
        host->handle = plugin->ladspa->instantiate(plugin->ladspa, (unsigned long)rate_hz);
    }
    return host->handle != NULL;
}

bool host_instantiate(Host* host, Variant variant, Format format, double rate_hz) {
    return instantiate(host, variant, format, rate_hz, NULL);
}

bool host_instantiate_with(Host* host, Variant variant, double rate_hz,
                           const LV2_Feature* feature) {
    return instantiate(host, variant, FORMAT_LV2, rate_hz, feature);
}

static void connect_port(Host* host, size_t port, float* buffer) {
    const uint32_t index = host->plugin->ports[port].index;
    if (host->format == FORMAT_LV2) {
        host->plugin->lv2->connect_port(host->handle, index, buffer);
    } else if (index < host->plugin->shared_count) {
        host->plugin->ladspa->connect_port(host->handle, index, buffer);
    }
}

void host_connect_controls(Host* host) {
    for (size_t i = 0; i < host->plugin->port_count; i++) {
        if (!host->plugin->ports[i].is_audio) {
            connect_port(host, i, &host->values[i]);
        }
    }
}

void host_activate(Host* host) {
    const PluginInfo* plugin = host->plugin;
    (host->format == FORMAT_LV2 ? plugin->lv2->activate : plugin->ladspa->activate)(host->handle);
}

void host_cleanup(Host* host) {
    const PluginInfo* plugin = host->plugin;
    (host->format == FORMAT_LV2 ? plugin->lv2->cleanup : plugin->ladspa->cleanup)(host->handle);
}

Host* host_open(Variant variant, double rate_hz) {
    return host_open_as(variant, FORMAT_LV2, rate_hz);
}

Host* host_open_as(Variant variant, Format format, double rate_hz) {
    Host* host = malloc(sizeof *host);
    CHECK(host != NULL && host_instantiate(host, variant, format, rate_hz));
    host_connect_controls(host);
    host_activate(host);
    if (format == FORMAT_LV2) {
        host->plugin->lv2->run(host->handle, 0);
    } else {
        host->plugin->ladspa->run(host->handle, 0);
    }
    return host;
}

void host_close(Host* host) {
    host_cleanup(host);
    free(host);
}

float* host_port(Host* host, const char* symbol) {
    const PortInfo* port = bundle_port(host->plugin, symbol);
    CHECK(port != NULL);
    return &host->values[port - host->plugin->ports];
}

bool host_meters_in_range(const Host* host) {
    bool in_range = true;
    for (size_t i = host->plugin->control_count; i < host->plugin->port_count; i++) {
        const PortInfo* port = &host->plugin->ports[i];
        const float value = host->values[i];
        in_range &= port->is_audio || (value >= port->minimum && value <= port->maximum);
    }
    return in_range;
}

void host_run(Host* host, Clip input, Clip output) {
    const PluginInfo* plugin = host->plugin;
    CHECK(input.channel_count == plugin->channel_count && output.frame_count == input.frame_count);
    size_t channel[2] = {0, 0};
    for (size_t i = plugin->control_count; i < plugin->port_count; i++) {
        const PortInfo* port = &plugin->ports[i];
        if (port->is_audio) {
            const Clip* clip = port->is_input ? &input : &output;
            connect_port(host, i, clip->channels[channel[port->is_input]++]);
        }
    }
    if (host->format == FORMAT_LV2) {
        plugin->lv2->run(host->handle, (uint32_t)input.frame_count);
    } else {
        plugin->ladspa->run(host->handle, input.frame_count);
    }
}

Clip host_process(Host* host, Clip input) {
    if (input.channel_count < host->plugin->channel_count) {
        input = clip_spread(input, host->plugin->channel_count);
    }
    const Clip output = clip_like(input);
    host_run(host, input, output);
    return output;
}

Clip host_clean(Host* host, Clip input) {
    const Clip delayed = host_process(host, input);
    Clip tail = input;
    tail.frame_count = (size_t)*host_port(host, "latency");
    return clip_frames(clip_join(delayed, host_process(host, clip_like(tail))), tail.frame_count,
                       input.frame_count);
}

Clip variant_input(Variant variant, Clip mono) {
    const unsigned count = variant.plugin->channel_count;
    return variant.has_all_on ? clip_in_turns(clip_words_in_a_room(mono), count)
                              : clip_spread(mono, count);
}

Clip variant_clean(Variant variant, Clip input) {
    return variant_clean_with(variant, input, variant.selector, variant.choice);
}

Clip variant_clean_with(Variant variant, Clip input, const char* symbol, float value) {
    Host* host = host_open(variant, input.rate_hz);
    *host_port(host, symbol) = value;
    const Clip output = host_clean(host, input);
    host_close(host);
    return output;
}

static LV2_State_Status store(LV2_State_Handle handle, uint32_t key, const void* value, size_t size,
                              uint32_t type, uint32_t flags) {
    State* state = handle;
    CHECK(flags == (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE));
    CHECK(state->count < STATE_MAX_PROPERTIES && size > 0 && size <= KALM_MAX_PROFILE_BYTES);
    StateProperty* property = state->properties;
    while (property < state->properties + state->count && property->key != key) {
        property++;
    }
    if (property == state->properties + state->count) {
        state->count++;
        property->key = key;
        property->type = type;
    }
    property->size = size;
    memcpy(property->bytes, value, size);
    return LV2_STATE_SUCCESS;
}

// Hands out blocks of the exact size, so that AddressSanitizer sees any read past them.
typedef struct {
    const State* state;
    void* copies[STATE_MAX_PROPERTIES];
} Retrieval;

static const void* retrieve(LV2_State_Handle handle, uint32_t key, size_t* size, uint32_t* type,
                            uint32_t* flags) {
    const Retrieval* retrieval = handle;
    for (size_t i = 0; i < retrieval->state->count; i++) {
        const StateProperty* property = &retrieval->state->properties[i];
        if (property->key == key) {
            *size = property->size;
            *type = property->type;
            *flags = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;
            return retrieval->copies[i];
        }
    }
    return NULL;
}

static const LV2_State_Interface* state_interface(const Host* host) {
    const LV2_State_Interface* interface = host->plugin->lv2->extension_data(LV2_STATE__interface);
    CHECK(host->format == FORMAT_LV2 && interface != NULL);
    return interface;
}

static const LV2_Feature* const no_features[] = {NULL};

void host_save_over(Host* host, State* state) {
    CHECK(state_interface(host)->save(host->handle, store, state, 0, no_features) ==
          LV2_STATE_SUCCESS);
}

// False, or the chunk that stands for no profile.
static bool means_none(const StateProperty* property) {
    const uint8_t zeros[4] = {0};
    return property->size == sizeof zeros && memcmp(property->bytes, zeros, sizeof zeros) == 0;
}

void host_save(Host* host, State* state) {
    state->count = 0;
    host_save_over(host, state);
    size_t kept_count = 0;
    for (size_t i = 0; i < state->count; i++) {
        if (!means_none(&state->properties[i])) {
            memmove(&state->properties[kept_count++], &state->properties[i], sizeof(StateProperty));
        }
    }
    state->count = kept_count;
}

LV2_State_Status host_restore(Host* host, State* state) {
    Retrieval retrieval = {state, {NULL}};
    for (size_t i = 0; i < state->count; i++) {
        const size_t size = state->properties[i].size;
        retrieval.copies[i] = malloc(size > 0 ? size : 1);
        CHECK(retrieval.copies[i] != NULL);
        memcpy(retrieval.copies[i], state->properties[i].bytes, size);
    }
    const LV2_State_Status status =
        state_interface(host)->restore(host->handle, retrieve, &retrieval, 0, no_features);
    for (size_t i = 0; i < STATE_MAX_PROPERTIES; i++) {
        free(retrieval.copies[i]);
    }
    return status;
}

static bool is_within(const State* part, const State* whole) {
    bool is_found = true;
    for (size_t i = 0; is_found && i < part->count; i++) {
        const StateProperty* one = &part->properties[i];
        is_found = means_none(one);
        for (size_t j = 0; j < whole->count; j++) {
            const StateProperty* other = &whole->properties[j];
            is_found |= one->key == other->key && one->type == other->type &&
                        one->size == other->size &&
                        memcmp(one->bytes, other->bytes, one->size) == 0;
        }
    }
    return is_found;
}

bool state_identical(const State* first, const State* second) {
    return is_within(first, second) && is_within(second, first);
}

static void set_port(const char* symbol, void* host, const void* value, uint32_t size,
                     uint32_t type) {
    CHECK(size == sizeof(float) && type == bundle_map()->map(NULL, LV2_ATOM__Float));
    memcpy(host_port(host, symbol), value, size);
}

void host_apply(Host* host, const LilvState* state) {
    LilvInstance instance = {host->plugin->lv2, host->handle, NULL};
    lilv_state_restore(state, &instance, set_port, host, 0, no_features);
}

StateProperty* state_begin_profile(State* state) {
    StateProperty* property = &state->properties[0];
    state->count = 1;
    property->key = bundle_map()->map(NULL, "urn:kalm:state:profile");
    property->type = bundle_map()->map(NULL, LV2_ATOM__Chunk);
    property->size = 0;
    return property;
}

void host_learn(Host* host, Clip noise) {
    *host_port(host, "learn") = 1.0F;
    host_process(host, noise);
    *host_port(host, "learn") = 0.0F;
}
